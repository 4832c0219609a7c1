package dev.satchel.client.deliver.download;

import static java.util.Objects.requireNonNull;

import dev.satchel.client.RemoteAddress;
import dev.satchel.client.platform.disk.CommitManifest;
import dev.satchel.client.platform.disk.DestinationFolder;
import dev.satchel.client.platform.disk.JsonLines;
import dev.satchel.client.platform.disk.LocalIo;
import dev.satchel.client.platform.disk.StagingFolder;
import dev.satchel.protocol.Difference;
import dev.satchel.protocol.Entry;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.Receipt;
import dev.satchel.protocol.RemotePath;
import dev.satchel.protocol.Revision;
import dev.satchel.protocol.SatchelException;
import dev.satchel.protocol.wire.JsonCodec;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;

/** What a followed folder says of itself under {@code .satchel}: a manifest for each commit, then how far it has come. */
final class FollowedFolder {
    private static final RemotePath LATEST = CommitManifest.HOME.child("latest.json");

    private record Latest(String remote, List<RemotePath> paths, Receipt commit) {
        static final JsonCodec<Latest> CODEC = new JsonCodec<>(
                (latest, json) -> {
                    CommitManifest.HEAD.writer().accept(latest.commit(), json);
                    json.text("manifest", manifestOf(latest.commit()))
                            .text("remote", latest.remote())
                            .texts("paths", latest.paths());
                },
                json -> {
                    Receipt commit = CommitManifest.HEAD.reader().apply(json);
                    return new Latest(json.text("remote"), json.texts("paths", RemotePath::of), commit);
                });
    }

    private FollowedFolder() {}

    /** The commit that the folder is at, if it has followed before. */
    static Optional<Receipt> position(RemoteAddress remote, DownloadRequest request) {
        Path file = LocalIo.resolve(request.folder(), LATEST);
        if (!Files.exists(file)) {
            return Optional.empty();
        }
        Latest latest = read(file);
        if (!latest.remote().equals(remote.toString())
                || !Set.copyOf(latest.paths()).equals(Set.copyOf(request.paths()))) {
            throw ProblemCode.INVALID_REQUEST.exception(
                    "%s already follows other paths or another remote. Choose another folder, or delete %s.",
                    request.folder(), file);
        }
        return Optional.of(latest.commit());
    }

    /** Publishes the manifest of a plan that has been carried out. Its paths are those in the folder. */
    static void record(RemoteAddress remote, DownloadRequest request, DownloadPlan plan, StagingFolder staging) {
        Receipt commit = requireNonNull(request.commit());
        RemotePath manifest = manifestOf(commit);
        staging.makeFolder(CommitManifest.COMMITS);
        try (JsonLines.Writer writer = new JsonLines.Writer(staging.locate(manifest))) {
            writer.write(head(request), commit);
            JsonCodec<Difference> beside = flagged(CommitManifest.LINE, FollowedFiles.BESIDE);
            plan.forEach(task -> {
                Entry entry = task.entry().at(task.local());
                boolean gone = task.action() == DownloadTask.Action.REMOVE;
                writer.write(
                        request.keepsOwnName(task) ? CommitManifest.LINE : beside,
                        new Difference(task.local(), gone ? entry : null, gone ? null : entry));
            });
            writer.commit();
        }
        try (JsonLines.Writer writer = new JsonLines.Writer(staging.locate(LATEST))) {
            writer.write(Latest.CODEC, new Latest(remote.toString(), request.paths(), commit));
            writer.commit();
        }
        DestinationFolder destination = new DestinationFolder(staging);
        RemotePath keepIn = request.keepIn();
        if (keepIn != null) {
            keepManifests(destination, keepIn.resolve(CommitManifest.COMMITS));
        }
        for (RemotePath path : List.of(manifest, LATEST)) {
            destination.publish(path, found -> true);
            destination.force();
        }
    }

    private static JsonCodec<Receipt> head(DownloadRequest request) {
        if (request.incremental()) {
            return CommitManifest.HEAD;
        }
        CatchUpReason catchUp = request.catchUp();
        return new JsonCodec<>(
                flagged(CommitManifest.HEAD, FollowedFiles.COMPLETE)
                        .writer()
                        .andThen((commit, json) -> json.text("passedOver", catchUp == null ? null : catchUp.account())),
                CommitManifest.HEAD.reader());
    }

    private static <T> JsonCodec<T> flagged(JsonCodec<T> codec, String flag) {
        return new JsonCodec<>(codec.writer().andThen((value, json) -> json.flag(flag, true)), codec.reader());
    }

    /**
     * Moves the manifests aside. They describe commits that the remote has lost, and whose revision numbers it will
     * reuse.
     */
    private static void keepManifests(DestinationFolder destination, RemotePath place) {
        if (destination.look(place).isEmpty()
                && destination.look(CommitManifest.COMMITS).isPresent()) {
            destination.makeFolder(place.parent());
            destination.move(CommitManifest.COMMITS, place);
        }
    }

    private static Latest read(Path file) {
        byte[] json = LocalIo.get(file, () -> Files.readAllBytes(file));
        try {
            return Latest.CODEC.decode(json);
        } catch (SatchelException e) {
            throw e.code() == ProblemCode.NEWER_FORMAT
                    ? e
                    : ProblemCode.LOCAL_FILE
                            .exception("%s is damaged. Delete it, and the folder is compared afresh.", file)
                            .causedBy(e);
        }
    }

    private static RemotePath manifestOf(Receipt commit) {
        return manifestOf(requireNonNull(commit.revision()));
    }

    static RemotePath manifestOf(Revision revision) {
        return CommitManifest.COMMITS.child(
                String.format(Locale.ROOT, "%012d%s", revision.number(), CommitManifest.SUFFIX));
    }
}
