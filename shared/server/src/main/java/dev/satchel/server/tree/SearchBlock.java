package dev.satchel.server.tree;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.satchel.server.catalog.NodeKey;
import dev.satchel.server.catalog.NodeRow;
import java.io.ByteArrayOutputStream;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/**
 * One block of the search index: the names and labels of many nodes, with letter case folded, under a signature with a
 * bit for each run of three characters in them. A search opens only the blocks whose signatures have all the bits of
 * its text. So any part of a word can be found, and a commit writes one row for hundreds of files.
 */
public final class SearchBlock {
    private static final int MAX_BITS = 1 << 14;
    private static final int MAX_BYTES = 64 << 10;
    private static final int RUN = 3;

    private final ByteArrayOutputStream entries = new ByteArrayOutputStream();
    private final BitSet bits = new BitSet();

    /** A node's key, and the text that finds it. */
    public record Item(NodeKey key, String text) {}

    public void add(NodeRow node) {
        StringBuilder words = new StringBuilder(node.name());
        node.metadata()
                .values()
                .forEach((key, value) ->
                        words.append('\n').append(key).append('=').append(value));
        String text = fold(words.toString());
        for (int i = 0; i + RUN <= text.length(); i++) {
            bits.set(bitAt(text, i));
        }
        entries.writeBytes((node.key().parent() + "\0" + node.name() + '\0' + text + '\0').getBytes(UTF_8));
    }

    public boolean isEmpty() {
        return entries.size() == 0;
    }

    public boolean isFull() {
        return entries.size() >= MAX_BYTES || bits.cardinality() >= MAX_BITS / 3;
    }

    public byte[] entries() {
        return entries.toByteArray();
    }

    /** Its length is a power of two, and no more than its bits need. */
    public byte[] signature() {
        int length = Math.min(MAX_BITS, Integer.highestOneBit(Math.max(64, 6 * bits.cardinality())));
        BitSet folded = new BitSet(length);
        bits.stream().forEach(bit -> folded.set(bit % length));
        return Arrays.copyOf(folded.toByteArray(), length / Byte.SIZE);
    }

    public static List<Item> items(byte[] entries) {
        String[] fields = new String(entries, UTF_8).split("\0", -1);
        List<Item> items = new ArrayList<>();
        for (int i = 0; i + 2 < fields.length; i += 3) {
            items.add(new Item(new NodeKey(Long.parseLong(fields[i]), fields[i + 1]), fields[i + 2]));
        }
        return items;
    }

    static boolean mayHold(byte[] signature, String folded) {
        BitSet present = BitSet.valueOf(signature);
        return IntStream.rangeClosed(0, folded.length() - RUN)
                .allMatch(i -> present.get(bitAt(folded, i) % (signature.length * Byte.SIZE)));
    }

    /**
     * Folds case through upper case, so that ß matches ss. The dot of İ and the final form of σ depend on case, and are
     * dropped.
     */
    static String fold(String text) {
        String lower = text.toLowerCase(Locale.ROOT);
        if (lower.chars().allMatch(character -> character < 0x80)) {
            return lower;
        }
        String folded = lower.toUpperCase(Locale.ROOT).toLowerCase(Locale.ROOT);
        return Normalizer.normalize(folded.replace('ς', 'σ').replace("i\u0307", "i"), Normalizer.Form.NFC);
    }

    private static int bitAt(String text, int start) {
        int hash = (text.charAt(start) * 131 + text.charAt(start + 1)) * 131 + text.charAt(start + 2);
        return (hash * 0x9E3779B1) >>> (Integer.SIZE - Integer.numberOfTrailingZeros(MAX_BITS));
    }
}
