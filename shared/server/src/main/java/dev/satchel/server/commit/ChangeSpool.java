package dev.satchel.server.commit;

import dev.satchel.protocol.Change;
import dev.satchel.protocol.wire.ChangePage;
import dev.satchel.protocol.wire.StoredFile;
import dev.satchel.server.store.ScratchFolder;
import dev.satchel.server.store.ServerDisk;
import dev.satchel.server.tree.HeapEstimates;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A list of changes that can be read many times. All but its last few megabytes are in a scratch file. */
final class ChangeSpool implements AutoCloseable {
    private static final long HEAP_BYTES = 6 << 20;

    private final ScratchFolder scratch;
    private final List<Change<StoredFile>> tail = new ArrayList<>();
    private final List<Integer> spilledLengths = new ArrayList<>();
    private @Nullable FileChannel file;
    private long tailWeight;
    private int size;
    private boolean takesOut;

    ChangeSpool(ScratchFolder scratch) {
        this.scratch = scratch;
    }

    void add(Change<StoredFile> change) {
        tail.add(change);
        size++;
        takesOut |= change.takesOut().isPresent();
        tailWeight += HeapEstimates.of(change.path(), change.metadata());
        if (tailWeight > HEAP_BYTES) {
            spill();
        }
    }

    int size() {
        return size;
    }

    /** Whether there is a move or a delete. */
    boolean takesOut() {
        return takesOut;
    }

    void forEach(Consumer<Change<StoredFile>> visitor) {
        forEachRun(run -> run.forEach(visitor));
    }

    void forEachRun(Consumer<List<Change<StoredFile>>> visitor) {
        if (file != null) {
            try {
                InputStream in = Channels.newInputStream(file.position(0));
                for (int length : spilledLengths) {
                    visitor.accept(
                            ChangePage.CODEC.decode(in.readNBytes(length)).changes());
                }
            } catch (IOException e) {
                throw ServerDisk.problem(e);
            }
        }
        visitor.accept(tail);
    }

    @Override
    public void close() {
        if (file != null) {
            ServerDisk.run(file::close);
        }
    }

    private void spill() {
        byte[] bytes = ChangePage.CODEC.encode(new ChangePage("", 0, tail));
        if (file == null) {
            file = scratch.open();
        }
        try {
            Channels.newOutputStream(file.position(file.size())).write(bytes);
        } catch (IOException e) {
            throw ServerDisk.problem(e);
        }
        spilledLengths.add(bytes.length);
        tail.clear();
        tailWeight = 0;
    }
}
