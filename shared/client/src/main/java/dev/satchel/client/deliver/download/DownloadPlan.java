package dev.satchel.client.deliver.download;

import static java.util.Objects.requireNonNullElse;

import dev.satchel.client.platform.disk.JsonLines;
import dev.satchel.client.platform.disk.StagingFolder;
import dev.satchel.protocol.Revision;
import dev.satchel.protocol.wire.JsonCodec;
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
final class DownloadPlan {
    private final Path file;

    /**
     * What a plan adds up to. It is noted once the plan is whole, and a plan without it does not count.
     *
     * @param remarks sentences that name what is left out or renamed; empty if nothing is
     */
    record Summary(@Nullable Revision revision, int files, long bytes, String remarks) {
        static final String NOTE = "plan";

        static final JsonCodec<Summary> CODEC = new JsonCodec<>(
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

    DownloadPlan(StagingFolder staging) {
        this.file = staging.root().resolve("plan.jsonl");
    }

    boolean exists() {
        return Files.exists(file);
    }

    JsonLines.Writer writer() {
        return new JsonLines.Writer(file);
    }

    Stream<DownloadTask> tasks() {
        return JsonLines.read(file, DownloadTask.CODEC);
    }

    void forEach(Consumer<DownloadTask> action) {
        try (Stream<DownloadTask> tasks = tasks()) {
            tasks.forEach(action);
        }
    }

    boolean allMatch(Predicate<DownloadTask> test) {
        try (Stream<DownloadTask> tasks = tasks()) {
            return tasks.allMatch(test);
        }
    }
}
