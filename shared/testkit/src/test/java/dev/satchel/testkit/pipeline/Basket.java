package dev.satchel.testkit.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import dev.satchel.client.remote.DownloadTarget;
import dev.satchel.client.remote.ListedEntry;
import dev.satchel.protocol.Sha256;
import java.io.ByteArrayOutputStream;
import java.nio.file.Path;
import java.util.Optional;

/** A download's target, held in memory. */
final class Basket implements DownloadTarget {
    final ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    Path olderCopy;
    boolean finished;

    private final ListedEntry file;

    Basket(ListedEntry file) {
        this.file = file;
    }

    @Override
    public ListedEntry file() {
        return file;
    }

    @Override
    public long offset() {
        return bytes.size();
    }

    @Override
    public Optional<Path> olderCopy() {
        return Optional.ofNullable(olderCopy);
    }

    @Override
    public void write(byte[] more, int offset, int length) {
        bytes.write(more, offset, length);
    }

    @Override
    public void restart() {
        bytes.reset();
    }

    @Override
    public void finish() {
        assertThat(finished).isFalse();
        assertThat(Sha256.of(bytes.toByteArray())).isEqualTo(file.entry().sha256());
        finished = true;
    }
}
