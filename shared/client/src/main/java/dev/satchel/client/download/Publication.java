package dev.satchel.client.download;

import static java.util.Objects.requireNonNull;

import dev.satchel.client.publish.Destination;
import dev.satchel.client.publish.Staging;
import dev.satchel.protocol.RemotePath;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.HashSet;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Gives the staged files their real names. What has left the staging folder has been published, so running it again
 * after a crash rolls it forward.
 */
final class Publication {
    private final Plan plan;
    private final Staging staging;
    private final Destination destination;

    /** The stamps of what the plan removes, which may still stand where something else is to go. */
    private final Set<String> leaving = new HashSet<>();

    /** The last folder that goes in one rename, with all that is in it. */
    private @Nullable RemotePath whole;

    Publication(Plan plan, Staging staging) {
        this.plan = plan;
        this.staging = staging;
        this.destination = new Destination(staging);
    }

    /** Whether the destination is still as the plan found it. */
    boolean isPossible() {
        whole = null;
        return plan.exists() && plan.allMatch(task -> isInWhole(task) || isAsPlanned(task));
    }

    /** Returns false, having stopped, at a place that is no longer as the plan found it. */
    boolean run() {
        whole = null;
        leaving.clear();
        boolean done = plan.allMatch(task -> isInWhole(task) || apply(task));
        destination.force();
        return done;
    }

    private boolean apply(Task task) {
        if (!isAsPlanned(task)) {
            return false;
        }
        if (task.action() == Task.Action.REMOVE) {
            destination.remove(task.local());
            leaving.clear();
        } else if (task.action() == Task.Action.BRING && staging.holds(task.local())) {
            destination.publish(task.local());
        }
        if (task.action() != Task.Action.KEEP) {
            destination.touch(task.local());
        }
        return true;
    }

    private boolean isInWhole(Task task) {
        return whole != null && whole.contains(task.local());
    }

    private boolean isAsPlanned(Task task) {
        Optional<BasicFileAttributes> found = destination.look(task.local());
        String stamp = found.map(Destination::stamp).orElse(null);
        boolean rightType = found.filter(there -> task.entry().isFolder() ? there.isDirectory() : there.isRegularFile())
                .isPresent();
        return switch (task.action()) {
            case KEEP -> rightType;
            case REMOVE -> {
                leaving.add(requireNonNull(task.seen()));
                yield stamp == null || stamp.equals(task.seen());
            }
            case BRING -> {
                if (!staging.holds(task.local())) {
                    yield rightType && !Objects.equals(stamp, task.seen());
                }
                if (task.entry().isFolder()) {
                    whole = task.local();
                }
                yield stamp == null || stamp.equals(task.seen()) || leaving.contains(stamp);
            }
        };
    }
}
