package dev.satchel.protocol.chunk;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.SatchelException;
import dev.satchel.protocol.Sha256;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class ChunkTreeTest {
    private final Map<Sha256, byte[]> indexes = new HashMap<>();
    private final ChunkSource source = chunk -> indexes.get(chunk.digest());

    @Property(seed = "1", tries = 40)
    void aWalkFromAnyOffsetGivesTheRestInOrder(@ForAll long seed, @ForAll @IntRange(min = 1, max = 5000) int count)
            throws IOException {
        List<ChunkRef> content = chunks(seed, count);
        int first = new SplittableRandom(seed).nextInt(count);
        long start = ChunkIndex.sizeOf(content.subList(0, first));

        ChunkTree.Walk walk =
                ChunkTree.walk(build(content), start + content.get(first).size() - 1, source);

        for (ChunkRef chunk : content.subList(first, count)) {
            assertThat(walk.next()).isEqualTo(new ChunkTree.Placed(chunk, start));
            start += chunk.size();
        }
        assertThat(walk.next()).isNull();
    }

    @Test
    void anInsertionChangesFewIndexes() throws IOException {
        List<ChunkRef> content = chunks(1, 150_000);
        assertThat(build(content).level()).isEqualTo(3);
        int known = indexes.size();

        content.addAll(70_000, chunks(2, 1));
        build(content);

        assertThat(indexes.size() - known).isBetween(3, 5);
    }

    @Test
    void aVisitorSeesEveryChunkUnderTheIndexesThatItEnters() throws IOException {
        ChunkRef root = build(chunks(1, 2000));
        List<ChunkRef> all = new ArrayList<>();
        List<ChunkRef> top = new ArrayList<>();

        ChunkTree.visit(root, source, all::add);
        ChunkTree.visit(root, source, chunk -> !top.add(chunk));

        assertThat(all).hasSize(2000 + indexes.size());
        assertThat(top).containsExactly(root);
    }

    @Property(seed = "2", tries = 300)
    void aDamagedIndexIsRefusedOrReadExactly(
            @ForAll @IntRange(max = 121) int at, @ForAll byte value, @ForAll boolean truncated) {
        byte[] whole = ChunkIndex.encode(chunks(1, 3));
        whole[at] = value;
        byte[] bytes = truncated ? Arrays.copyOf(whole, at) : whole;

        try {
            assertThat(ChunkIndex.encode(ChunkIndex.decode(bytes))).isEqualTo(bytes);
        } catch (SatchelException refusal) {
            assertThat(refusal.code())
                    .isIn(ProblemCode.CORRUPT_CONTENT, ProblemCode.INVALID_REQUEST, ProblemCode.NEWER_FORMAT);
        }
    }

    @Test
    void anIndexThatListsAnotherSizeThanClaimedIsRefused() throws IOException {
        ChunkRef root = build(chunks(1, 3));
        ChunkRef wrong = new ChunkRef(root.digest(), root.size() + 1, root.level());

        assertThatThrownBy(() -> ChunkTree.walk(wrong, 0, source).next()).hasMessageContaining("damaged");
    }

    @Test
    void aNewerIndexIsRefused() {
        assertThatThrownBy(() -> ChunkIndex.decode(new byte[] {2})).hasMessageContaining("newer Satchel");
    }

    private ChunkRef build(List<ChunkRef> content) throws IOException {
        ChunkTree.Builder tree = ChunkTree.builder((chunk, bytes, offset, length) ->
                indexes.put(chunk.digest(), Arrays.copyOfRange(bytes, offset, offset + length)));
        for (ChunkRef chunk : content) {
            tree.add(chunk);
        }
        return tree.finish();
    }

    private static List<ChunkRef> chunks(long seed, int count) {
        SplittableRandom random = new SplittableRandom(seed);
        List<ChunkRef> chunks = new ArrayList<>();
        byte[] digest = new byte[Sha256.BYTES];
        for (int i = 0; i < count; i++) {
            random.nextBytes(digest);
            chunks.add(new ChunkRef(Sha256.fromBytes(digest), random.nextInt(1, Chunker.MAX_BYTES), 0));
        }
        return chunks;
    }
}
