package dev.satchel.server.commit;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.satchel.protocol.Change;
import dev.satchel.protocol.ConflictException;
import dev.satchel.protocol.Metadata;
import dev.satchel.protocol.RemotePath;
import dev.satchel.protocol.Revision;
import dev.satchel.protocol.Sha256;
import dev.satchel.protocol.chunk.StoredContent;
import dev.satchel.protocol.wire.ChangePage;
import dev.satchel.protocol.wire.CommitRequest;
import dev.satchel.protocol.wire.FrameWriter;
import dev.satchel.protocol.wire.ListRequest;
import dev.satchel.protocol.wire.StatRequest;
import dev.satchel.protocol.wire.StoredFile;
import dev.satchel.protocol.wire.TokenRole;
import dev.satchel.protocol.wire.WireApi;
import dev.satchel.server.access.TokenUser;
import dev.satchel.server.catalog.ChunkLocation;
import dev.satchel.server.catalog.DerbyCatalog;
import dev.satchel.server.config.ServerSettings;
import dev.satchel.server.content.ContentReader;
import dev.satchel.server.store.DamagedException;
import dev.satchel.server.store.FolderStore;
import dev.satchel.server.store.ScratchFolder;
import dev.satchel.server.store.ServerDisk;
import dev.satchel.server.tree.TreeQueries;
import dev.satchel.server.upload.ContentWriter;
import dev.satchel.server.upload.UploadLifecycle;
import dev.satchel.server.upload.UploadStaging;
import dev.satchel.storage.settings.Settings;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Instant;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Commits on a real catalog and store, which fail at moments that no client can choose. */
class UploadCommitterTest {
    private static final TokenUser ANN = new TokenUser("ann", TokenRole.WRITE);

    private static Path data;
    private static DerbyCatalog derby;
    private static FolderStore store;

    private final FailingCatalog catalog = new FailingCatalog(derby);
    private final TreeQueries queries = new TreeQueries(derby);
    private final ContentReader contents = new ContentReader(derby, store);
    private final UploadLifecycle uploads = new UploadLifecycle(catalog, Clock.systemUTC(), Settings.DEFAULTS);

    @BeforeAll
    static void open(@TempDir Path folder) {
        data = folder;
        derby = DerbyCatalog.open(data.resolve("catalog"));
        store = new FolderStore(data.resolve("packs"));
        store.claim("test", true);
    }

    @AfterAll
    static void close() {
        derby.close();
    }

    @Test
    void appliesAllOrNothingAndOnceWhicheverTransactionFails() throws IOException {
        for (FailingCatalog.Moment moment : FailingCatalog.Moment.values()) {
            boolean struck = true;
            for (int nth = 1; struck; nth++) {
                String id = moment + "-" + nth;
                CommitRequest request = request(put(id, id + "/a"), put(id, id + "/b"));
                Revision before = head();

                catalog.fail(nth, moment);
                struck = catchThrowable(() -> committer().commit(ANN, id, request)) != null;
                catalog.heal();

                assertThat(struck || nth > 1).isTrue();
                assertThat(filesIn(id)).isEqualTo(head().equals(before) ? 0 : 2);
                assertThat(committer().commit(ANN, id, request).revision())
                        .isEqualTo(before.next())
                        .isEqualTo(head());
                assertThat(filesIn(id)).isEqualTo(2);
            }
        }
    }

    @Test
    void takesBackThousandsOfWrittenRowsWhenTheLastChangeConflicts() throws IOException {
        committer().commit(ANN, "theirs", request(put("theirs", "late/z")));
        Revision before = head();

        try (StreamedCommit transaction = committer().beginStreamed(ANN)) {
            for (int i = 0; i < 4000; i++) {
                transaction.add(new Change.MakeFolder<>(RemotePath.of("late/a" + i), null, Metadata.NONE));
            }
            transaction.add(new Change.MakeFolder<>(RemotePath.of("late/z"), null, Metadata.NONE));
            assertThatThrownBy(() -> transaction.commit("")).isInstanceOf(ConflictException.class);
        }

        assertThat(head()).isEqualTo(before);
        assertThat(filesIn("late")).isEqualTo(1);
    }

    @Test
    void commitsAListThatIsTooLargeForTheHeapByWayOfAScratchFile() {
        Metadata heavy = Metadata.of("notes", "n".repeat(60_000));
        try (StreamedCommit transaction = committer().beginStreamed(ANN)) {
            for (int i = 0; i < 150; i++) {
                transaction.add(new Change.MakeFolder<>(RemotePath.of("heavy/" + i), null, heavy));
            }
            transaction.commit("");
        }

        assertThat(data.resolve("scratch")).isEmptyDirectory();
        for (int i = 0; i < 150; i++) {
            assertThat(queries.require(RemotePath.of("heavy/" + i), null)
                            .entry()
                            .metadata())
                    .isEqualTo(heavy);
        }
    }

    @Test
    void namesNoChunkOfARequestThatWasCutShort() throws IOException {
        byte[] whole = "arrived whole".getBytes(UTF_8);
        ByteArrayOutputStream body = new ByteArrayOutputStream();
        new FrameWriter(body).write(Sha256.of(whole), whole, 0, whole.length);
        body.write(new byte[7]);

        assertThatThrownBy(() -> staging().receive(ANN, "cut", new ByteArrayInputStream(body.toByteArray())))
                .isInstanceOf(EOFException.class);
        assertThat(staging().lease(ANN, "cut", List.of(Sha256.of(whole)))).isEmpty();
    }

    @Test
    void neverGivesOutAByteThatHasChangedOnDisk() throws IOException {
        Change.Put<StoredFile> put = put("rot", "rot/a");
        committer().commit(ANN, "rot", request(put));
        StoredContent content = put.content().content();
        ChunkLocation chunk = contents.locateAll(List.of(content.sha256())).get(0);
        String name = HexFormat.of().toHexDigits(chunk.pack());
        Path pack = data.resolve("packs/" + name.substring(0, 2) + "/" + name + ".pack");
        byte[] bytes = Files.readAllBytes(pack);
        bytes[chunk.end() - 1] ^= 1;
        Files.write(pack, bytes);

        assertThatThrownBy(() -> contents.open(content, 0).read()).isInstanceOf(DamagedException.class);
    }

    /** Stages a file that holds its own path. */
    private Change.Put<StoredFile> put(String upload, String path) throws IOException {
        try (ContentWriter writer = staging().writer(ANN, upload)) {
            StoredContent content = writer.write(RemotePath.of(path), new ByteArrayInputStream(path.getBytes(UTF_8)));
            writer.flush();
            return new Change.Put<>(
                    RemotePath.of(path), null, new StoredFile(content, Instant.EPOCH, false), Metadata.NONE);
        }
    }

    private static CommitRequest request(Change<StoredFile> only) {
        return new CommitRequest("", new ChangePage("list", 0, List.of(only)));
    }

    private static CommitRequest request(Change<StoredFile> first, Change<StoredFile> second) {
        return new CommitRequest("", new ChangePage("list", 0, List.of(first, second)));
    }

    private Revision head() {
        return queries.state().head();
    }

    private long filesIn(String folder) {
        RemotePath path = RemotePath.of(folder);
        return queries.stat(new StatRequest(List.of(path), null)).items().isEmpty()
                ? 0
                : queries.list(new ListRequest(path, true, null, null, WireApi.MAX_ITEMS))
                        .items()
                        .size();
    }

    private UploadStaging staging() {
        return new UploadStaging(
                catalog, store, new ServerDisk(data, 0), uploads, ServerSettings.limits(Settings.DEFAULTS));
    }

    private UploadCommitter committer() {
        return new UploadCommitter(
                catalog,
                uploads,
                staging(),
                contents,
                new ScratchFolder(data.resolve("scratch")),
                ServerSettings.limits(Settings.DEFAULTS),
                Clock.systemUTC());
    }
}
