package dev.satchel.client.remotes.satchel;

import static java.util.Objects.requireNonNull;

import dev.satchel.client.Ability;
import dev.satchel.client.Admin;
import dev.satchel.client.Cancellation;
import dev.satchel.client.FileVersion;
import dev.satchel.client.Guarantee;
import dev.satchel.client.RemoteStatus;
import dev.satchel.client.platform.TaskGroup;
import dev.satchel.client.platform.TransferMeter;
import dev.satchel.client.platform.link.LinkDirection;
import dev.satchel.client.platform.link.LinkFigures;
import dev.satchel.client.remote.DownloadTarget;
import dev.satchel.client.remote.ListedEntry;
import dev.satchel.client.remote.Remote;
import dev.satchel.client.remote.UploadContent;
import dev.satchel.client.remote.UploadDelivery;
import dev.satchel.protocol.Change;
import dev.satchel.protocol.Difference;
import dev.satchel.protocol.Entry;
import dev.satchel.protocol.Receipt;
import dev.satchel.protocol.RemotePath;
import dev.satchel.protocol.Revision;
import dev.satchel.protocol.wire.ServerInfo;
import dev.satchel.protocol.wire.TokenRole;
import dev.satchel.protocol.wire.WireApi;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A Satchel server, embedded or not. */
final class SatchelRemote implements Remote {
    private static final int MOST_VERSIONS = 200;

    private final ServerCalls calls;
    private final ServerReader reader;
    private final ServerUploader uploader;
    private final ServerLink down;

    SatchelRemote(ServerCalls calls, boolean embedded) {
        this.calls = calls;
        this.reader = new ServerReader(calls);
        this.uploader = new ServerUploader(
                calls, reader, new ServerLink(calls, LinkDirection.UP, new SlowLinkDetector(embedded)));
        this.down = new ServerLink(calls, LinkDirection.DOWN, new SlowLinkDetector(embedded));
    }

    @Override
    public Admin admin() {
        return new ServerAdmin(calls);
    }

    @Override
    public Guarantee guarantee() {
        return Guarantee.ATOMIC;
    }

    @Override
    public Set<Ability> abilities() {
        return EnumSet.allOf(Ability.class);
    }

    @Override
    public RemoteStatus check(Cancellation cancellation) {
        ServerInfo info = calls.ask(calls.request("GET", WireApi.INFO), ServerInfo.CODEC, cancellation);
        return new RemoteStatus(info.revision(), info.user(), info.role() == TokenRole.ADMIN, info.time(), List.of());
    }

    @Override
    public Optional<LinkFigures> measureSpeed(LinkDirection direction, Cancellation cancellation) {
        return new ServerSpeedTrial(calls, direction).run(cancellation);
    }

    @Override
    public String identity(Cancellation cancellation) {
        return calls.ask(calls.request("GET", WireApi.INFO), ServerInfo.CODEC, cancellation)
                .id();
    }

    @Override
    public void stage(UploadDelivery delivery) {
        uploader.stage(delivery);
    }

    @Override
    public Receipt publish(UploadDelivery delivery, Consumer<Entry> results) {
        return uploader.publish(delivery, results);
    }

    @Override
    public Optional<Receipt> abort(UploadDelivery delivery) {
        return uploader.abort(delivery);
    }

    @Override
    public Predicate<Change.Write<UploadContent>> staged(UploadDelivery delivery) {
        StagedFiles staged = new StagedFiles(delivery.notes());
        return write -> staged.has(write.content());
    }

    @Override
    public Optional<ListedEntry> stat(RemotePath path, @Nullable Revision at, Cancellation cancellation) {
        return reader.stat(path, at, cancellation);
    }

    @Override
    public Optional<Revision> list(
            RemotePath path,
            boolean recursive,
            @Nullable Revision at,
            Consumer<List<ListedEntry>> pages,
            Cancellation cancellation) {
        return Optional.of(reader.list(path, recursive, at, pages, cancellation));
    }

    @Override
    public void download(
            Iterator<? extends DownloadTarget> targets,
            @Nullable Revision at,
            TransferMeter meter,
            Cancellation cancellation) {
        try (TaskGroup tasks = new TaskGroup("download", cancellation)) {
            ChunkFetcher fetcher = new ChunkFetcher(calls, down.slowLink(), meter, tasks.cancellation());
            DownloadPipeline pipeline = new DownloadPipeline(fetcher, meter, down, tasks);
            tasks.lead(() -> pipeline.run(targets));
        }
    }

    @Override
    public List<Entry> find(String text, int limit, Cancellation cancellation) {
        return reader.find(text, limit, cancellation);
    }

    @Override
    public List<Receipt> log(@Nullable Receipt after, int limit, Cancellation cancellation) {
        return reader.log(null, after == null ? null : after.revision(), limit, cancellation);
    }

    @Override
    public void differences(Receipt commit, Consumer<Difference> differences, Cancellation cancellation) {
        reader.differences(requireNonNull(commit.revision()), differences, cancellation);
    }

    @Override
    public List<FileVersion> versions(RemotePath path, Cancellation cancellation) {
        List<FileVersion> versions = new ArrayList<>();
        for (Receipt commit : reader.log(path, null, MOST_VERSIONS, cancellation)) {
            reader.stat(path, commit.revision(), cancellation)
                    .map(ListedEntry::entry)
                    .filter(entry -> !entry.isFolder())
                    .ifPresent(entry -> versions.add(new FileVersion(commit, entry)));
        }
        return versions;
    }
}
