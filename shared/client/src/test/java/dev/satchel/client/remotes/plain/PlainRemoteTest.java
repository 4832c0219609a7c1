package dev.satchel.client.remotes.plain;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.satchel.client.Cancellation;
import dev.satchel.client.RemoteStatus;
import dev.satchel.client.platform.TransferMeter;
import dev.satchel.client.remote.DownloadTarget;
import dev.satchel.client.remote.ListedEntry;
import dev.satchel.client.remote.UploadDelivery;
import dev.satchel.protocol.ProblemCode;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

class PlainRemoteTest {
    private static final byte[] CONTENT = "content".getBytes(UTF_8);
    private static final SiteEntry FILE = SiteEntry.ROOT
            .file("a", CONTENT.length, Instant.EPOCH, false, "tag")
            .orElseThrow();

    private final AtomicInteger openStreams = new AtomicInteger();
    private final ByteArrayOutputStream written = new ByteArrayOutputStream();
    private final PlainRemote remote = new PlainRemote(new OneFile());

    @Test
    void aDownloadClosesWhatItHasRead() {
        download(() -> {});

        assertThat(written.toByteArray()).isEqualTo(CONTENT);
        assertThat(openStreams).hasValue(0);
    }

    @Test
    void aDownloadThatFailsClosesWhatItWasReading() {
        assertThatThrownBy(() -> download(() -> {
                    throw ProblemCode.LOCAL_FILE.exception("The disk is full.");
                }))
                .hasMessage("The disk is full.");

        assertThat(openStreams).hasValue(0);
    }

    private void download(Runnable beforeWrite) {
        ListedEntry file = remote.stat(FILE.path(), null, Cancellation.never()).orElseThrow();
        DownloadTarget target = new DownloadTarget() {
            @Override
            public ListedEntry file() {
                return file;
            }

            @Override
            public long offset() {
                return written.size();
            }

            @Override
            public Optional<Path> olderCopy() {
                return Optional.empty();
            }

            @Override
            public void write(byte[] bytes, int offset, int length) {
                beforeWrite.run();
                written.write(bytes, offset, length);
            }

            @Override
            public void restart() {
                written.reset();
            }

            @Override
            public void finish() {}
        };
        remote.download(List.of(target).iterator(), null, TransferMeter.none(), Cancellation.never());
    }

    /** A store that can only be read, and counts its open streams. */
    private final class OneFile implements PlainSite, SiteReader {
        @Override
        public Traits traits() {
            return new Traits(1, 1, Set.of());
        }

        @Override
        public SiteReader openReader(Cancellation cancellation) {
            return this;
        }

        @Override
        public Optional<SiteEntry> stat(SiteEntry folder, String name) {
            return Optional.of(FILE).filter(file -> file.location().equals(folder.locationOf(name)));
        }

        @Override
        public void list(SiteEntry folder, Consumer<SiteEntry> each) {
            if (folder.path().isRoot()) {
                each.accept(FILE);
            }
        }

        @Override
        public InputStream read(SiteEntry file, long offset) {
            openStreams.incrementAndGet();
            return new ByteArrayInputStream(CONTENT) {
                @Override
                public void close() {
                    openStreams.decrementAndGet();
                }
            };
        }

        @Override
        public RemoteStatus check() {
            throw new UnsupportedOperationException();
        }

        @Override
        public SiteStage stage(UploadDelivery delivery, SessionWorkers workers) {
            throw new UnsupportedOperationException();
        }

        @Override
        public SitePublisher publisher(UploadDelivery delivery, SessionWorkers workers) {
            throw new UnsupportedOperationException();
        }
    }
}
