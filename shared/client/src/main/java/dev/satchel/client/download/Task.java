package dev.satchel.client.download;

import dev.satchel.client.publish.Fingerprints;
import dev.satchel.client.publish.Manifest;
import dev.satchel.client.remote.Listed;
import dev.satchel.protocol.Entry;
import dev.satchel.protocol.RemotePath;
import dev.satchel.protocol.wire.Codec;
import org.jspecify.annotations.Nullable;

/**
 * One line of a {@link Plan}.
 *
 * @param local its place in the destination
 * @param seen the {@linkplain Fingerprints fingerprint} of what is there and may go; null if the place is free
 * @param older a file in the destination that may share content with this one
 */
record Task(
        Action action,
        RemotePath local,
        Listed listed,
        @Nullable String seen,
        @Nullable RemotePath older) {
    static final Codec<Task> CODEC = new Codec<>(
            (task, json) -> json.choice("action", task.action())
                    .text("local", task.local())
                    .object("entry", task.entry(), Manifest.ENTRY)
                    .text("locator", task.listed().locator())
                    .text("seen", task.seen())
                    .text("older", task.older()),
            json -> new Task(
                    json.choice("action", Action.class),
                    json.path("local"),
                    new Listed(json.object("entry", Manifest.ENTRY), json.text("locator")),
                    json.optionalText("seen"),
                    json.has("older") ? json.path("older") : null));

    enum Action {
        /** Stage the file or folder, and give it its name. */
        BRING,
        /** It is there already. */
        KEEP,
        /** It is gone from a remote that is being followed. */
        REMOVE
    }

    Entry entry() {
        return listed.entry();
    }

    boolean bringsFile() {
        return action == Action.BRING && !entry().isFolder();
    }
}
