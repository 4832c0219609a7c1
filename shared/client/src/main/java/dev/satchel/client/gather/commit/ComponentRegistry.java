package dev.satchel.client.gather.commit;

import dev.satchel.client.CommitComponent;
import dev.satchel.client.Satchel;
import dev.satchel.client.platform.ExtensionJars;
import dev.satchel.protocol.SatchelException;
import dev.satchel.scope.Vote;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The commit components that come from outside the client: those that the program has registered, then the extensions'.
 */
@Singleton
public final class ComponentRegistry {
    private final List<CommitComponent> registered = new CopyOnWriteArrayList<>();
    private final ExtensionJars jars;
    private @Nullable List<CommitComponent> extensions;

    @Inject
    ComponentRegistry(ExtensionJars jars) {
        this.jars = jars;
    }

    public Satchel.Subscription register(CommitComponent component) {
        registered.add(component);
        return () -> registered.remove(component);
    }

    List<CommitComponent> all() {
        return Stream.concat(registered.stream(), extensions().stream()).toList();
    }

    String remedyForFailure() {
        return "If it comes from an extension: " + jars.remedy();
    }

    private synchronized List<CommitComponent> extensions() {
        try {
            if (extensions == null) {
                extensions = jars.load(CommitComponent.class);
            }
            return extensions;
        } catch (SatchelException e) {
            return List.of(CommitComponent.of(
                    "extensions", commit -> Vote.veto(e.problem().message(), jars.remedy())));
        }
    }
}
