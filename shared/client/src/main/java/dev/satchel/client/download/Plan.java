package dev.satchel.client.download;

import static java.util.Objects.requireNonNullElse;

import dev.satchel.client.publish.JsonLines;
import dev.satchel.client.publish.Staging;
import dev.satchel.protocol.Revision;
import dev.satchel.protocol.wire.Codec;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * All that one download does, in the order of publishing: removals deepest first, then each folder before what is in
 * it. It is a file in the staging folder, so it is never held in memory, and never outlives the files it speaks of.
 */
final class Plan {
    private final Path file;

    /**
     * What a plan adds up to. It is noted once the plan is whole, and a plan without it does not count.
     *
     * @param remarks sentences that name what is left out or renamed; empty if nothing is
     */
    record Summary(@Nullable Revision revision, int files, long bytes, String remarks) {
        static final String NOTE = "plan";

        static final Codec<Summary> CODEC = new Codec<>(
                (summary, json) -> json.revision("revision", summary.revision())
                        .number("files", summary.files())
                        .number("bytes", summary.bytes())
                        .text("remarks", summary.remarks()),
                json -> new Summary(
                        json.optionalRevision("revision"),
                        json.count("files", 0),
                        json.number("bytes"),
                        requireNonNullElse(json.optionalText("remarks"), "")));
    }

    Plan(Staging staging) {
        this.file = staging.root().resolve("plan.jsonl");
    }

    boolean exists() {
        return Files.exists(file);
    }

    JsonLines.Writer writer() {
        return new JsonLines.Writer(file);
    }

    Stream<Task> tasks() {
        return JsonLines.read(file, Task.CODEC);
    }

    void forEach(Consumer<Task> action) {
        try (Stream<Task> tasks = tasks()) {
            tasks.forEach(action);
        }
    }

    boolean allMatch(Predicate<Task> test) {
        try (Stream<Task> tasks = tasks()) {
            return tasks.allMatch(test);
        }
    }
}
