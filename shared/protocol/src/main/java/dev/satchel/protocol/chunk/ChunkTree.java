package dev.satchel.protocol.chunk;

import dev.satchel.protocol.Sha256;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A file's list of chunks, as a tree of {@linkplain ChunkIndex index chunks}. The digests of the chunks decide where
 * each index ends, so an insertion changes about one index at each level. Memory grows only with the tree's height.
 */
public final class ChunkTree {
    private static final int MIN_ENTRIES = 32;

    private ChunkTree() {}

    /** Starts a tree whose index chunks go to {@code sink}. */
    public static Builder builder(ChunkSink sink) {
        return new Builder(sink);
    }

    /** The content chunks under {@code root}, from the one that holds the byte at {@code offset}. Reads only indexes. */
    public static Walk walk(ChunkRef root, long offset, ChunkSource source) {
        return new Walk(root, offset, source);
    }

    /** The content under {@code root}, from {@code offset}. */
    public static InputStream open(ChunkRef root, long offset, ChunkSource source) {
        return new ContentStream(walk(root, offset, source), offset, source);
    }

    /**
     * Shows {@code visitor} each chunk, an index before what it lists. An index is read and entered only if the visitor
     * answers true.
     */
    public static void visit(ChunkRef root, ChunkSource source, Predicate<ChunkRef> visitor) throws IOException {
        if (!root.isEmpty() && visitor.test(root) && root.isIndex()) {
            for (ChunkRef child : ChunkIndex.decode(root, source.read(root))) {
                visit(child, source, visitor);
            }
        }
    }

    /** A content chunk, and where in the file it starts. */
    public record Placed(ChunkRef chunk, long offset) {
        public long end() {
            return offset + chunk.size();
        }
    }

    /** Builds a tree from content chunks in order. The same chunks always give the same root. */
    public static final class Builder {
        private final ChunkSink sink;
        private final List<List<ChunkRef>> unlisted = new ArrayList<>();

        private Builder(ChunkSink sink) {
            this.sink = sink;
        }

        public void add(ChunkRef content) throws IOException {
            if (content.isIndex() || content.isEmpty()) {
                throw new IllegalArgumentException("Not a chunk of content: " + content);
            }
            place(content);
        }

        /** A builder that goes on from where this one is now, with another sink. */
        public Builder copy(ChunkSink newSink) {
            Builder copy = new Builder(newSink);
            unlisted.forEach(chunks -> copy.unlisted.add(new ArrayList<>(chunks)));
            return copy;
        }

        public boolean isEmpty() {
            return unlisted.isEmpty();
        }

        /** The root: {@link ChunkRef#EMPTY} if nothing was added, and the chunk itself if one was. */
        public ChunkRef finish() throws IOException {
            for (int level = 0; level < unlisted.size(); level++) {
                List<ChunkRef> chunks = unlisted.get(level);
                if (level == unlisted.size() - 1 && chunks.size() == 1) {
                    return chunks.get(0);
                }
                if (!chunks.isEmpty()) {
                    list(chunks);
                }
            }
            return ChunkRef.EMPTY;
        }

        private void place(ChunkRef chunk) throws IOException {
            if (chunk.level() == unlisted.size()) {
                unlisted.add(new ArrayList<>());
            }
            List<ChunkRef> chunks = unlisted.get(chunk.level());
            chunks.add(chunk);
            boolean boundary = chunks.size() >= MIN_ENTRIES && chunk.digest().toBytes()[0] == 0;
            if (boundary || chunks.size() == ChunkIndex.MAX_ENTRIES) {
                list(chunks);
            }
        }

        private void list(List<ChunkRef> chunks) throws IOException {
            byte[] bytes = ChunkIndex.encode(chunks);
            ChunkRef index = new ChunkRef(
                    Sha256.of(bytes), ChunkIndex.sizeOf(chunks), chunks.get(0).level() + 1);
            chunks.clear();
            sink.accept(index, bytes, 0, bytes.length);
            place(index);
        }
    }

    /** Goes through a tree's content chunks in order. */
    public static final class Walk {
        private final Deque<Iterator<ChunkRef>> path = new ArrayDeque<>();
        private final ChunkSource source;
        private final long from;
        private long position;

        private Walk(ChunkRef root, long from, ChunkSource source) {
            this.source = source;
            this.from = from;
            path.push(List.of(root).iterator());
        }

        /** Null after the last. */
        public @Nullable Placed next() throws IOException {
            while (!path.isEmpty()) {
                Iterator<ChunkRef> siblings = path.element();
                if (!siblings.hasNext()) {
                    path.pop();
                    continue;
                }
                ChunkRef chunk = siblings.next();
                if (position + chunk.size() <= from) {
                    position += chunk.size();
                } else if (chunk.isIndex()) {
                    path.push(ChunkIndex.decode(chunk, source.read(chunk)).iterator());
                } else {
                    Placed placed = new Placed(chunk, position);
                    position = placed.end();
                    return placed;
                }
            }
            return null;
        }
    }
}
