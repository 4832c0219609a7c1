package dev.satchel.protocol.chunk;

import static org.assertj.core.api.Assertions.assertThat;

import dev.satchel.protocol.Sha256;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class ChunkerTest {
    private static final int MIB = 1 << 20;

    private final Map<Sha256, byte[]> chunks = new HashMap<>();

    @Property(seed = "1", tries = 30)
    void contentComesBackFromAnyOffset(@ForAll long seed, @ForAll @IntRange(max = 4 * MIB) int size)
            throws IOException {
        byte[] content = random(seed, size);
        int offset = new Random(seed).nextInt(size + 1);

        StoredContent stored = store(content);

        assertThat(stored.sha256()).isEqualTo(Sha256.of(content));
        assertThat(stored.size()).isEqualTo(size);
        assertThat(Sha256.of(ChunkTree.open(stored.root(), offset, chunk -> chunks.get(chunk.digest()))))
                .isEqualTo(Sha256.of(content, offset, size - offset));
        assertThat(chunks)
                .allSatisfy((digest, bytes) -> assertThat(Sha256.of(bytes)).isEqualTo(digest));
    }

    @Property(seed = "2", tries = 10)
    void aStreamIsCutWhereTheWholeWouldBe(@ForAll long seed) throws IOException {
        byte[] content = random(seed, 6 * MIB);
        List<Integer> expected = new ArrayList<>();
        for (int start = 0; start < content.length; start += expected.get(expected.size() - 1)) {
            expected.add(Chunker.cut(content, start, content.length - start));
        }

        assertThat(lengths(content)).isEqualTo(expected);
        assertThat(expected.subList(0, expected.size() - 1))
                .allSatisfy(length -> assertThat(length).isBetween(Chunker.MIN_BYTES, Chunker.MAX_BYTES));
    }

    @Property(seed = "3", tries = 10)
    void anInsertionChangesOnlyTheChunksAroundIt(@ForAll long seed, @ForAll @IntRange(max = 4 * MIB) int at)
            throws IOException {
        byte[] before = random(seed, 12 * MIB);
        byte[] after = ByteBuffer.allocate(before.length + 1024)
                .put(before, 0, at)
                .put(random(seed + 1, 1024))
                .put(before, at, before.length - at)
                .array();
        store(before);
        int known = chunks.size();

        store(after);

        assertThat(chunks.size() - known).isBetween(2, 6);
    }

    @Test
    void anEmptyFileNeedsNoChunk() throws IOException {
        assertThat(store(new byte[0])).isEqualTo(StoredContent.EMPTY);
        assertThat(chunks).isEmpty();
    }

    @Test
    void aSmallFileIsOneChunkNamedByItsOwnDigest() throws IOException {
        StoredContent stored = store(random(1, Chunker.MIN_BYTES));

        assertThat(chunks).containsOnlyKeys(stored.sha256());
    }

    @Test
    void contentWithNoCutIsCutAtTheLargestSize() throws IOException {
        assertThat(lengths(new byte[MIB + 5])).containsExactly(Chunker.MAX_BYTES, Chunker.MAX_BYTES, 5);
    }

    private StoredContent store(byte[] content) throws IOException {
        return new Chunker()
                .store(
                        new ByteArrayInputStream(content),
                        (chunk, bytes, offset, length) ->
                                chunks.put(chunk.digest(), Arrays.copyOfRange(bytes, offset, offset + length)));
    }

    private static List<Integer> lengths(byte[] content) throws IOException {
        List<Integer> lengths = new ArrayList<>();
        new Chunker().split(new ByteArrayInputStream(content), (bytes, offset, length) -> lengths.add(length));
        return lengths;
    }

    private static byte[] random(long seed, int size) {
        byte[] bytes = new byte[size];
        new SplittableRandom(seed).nextBytes(bytes);
        return bytes;
    }
}
