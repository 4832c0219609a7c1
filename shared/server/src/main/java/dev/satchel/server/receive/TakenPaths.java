package dev.satchel.server.receive;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.satchel.protocol.Limits;
import dev.satchel.protocol.RemotePath;
import dev.satchel.protocol.Sha256;
import java.nio.ByteBuffer;
import java.util.stream.LongStream;

/**
 * Gives each file of a request a path of its own: a second {@code a.txt} becomes {@code a (2).txt}. It keeps 64 bits
 * of each path's digest, so that a million paths fit a small heap.
 */
final class TakenPaths {
    private long[] slots = new long[16];
    private int count;

    RemotePath take(RemotePath wanted) {
        // Numbers are given out in order, so a binary search finds the first free one.
        int used = 0;
        int free = 1;
        while (isTaken(numbered(wanted, free))) {
            used = free;
            free *= 2;
        }
        while (free - used > 1) {
            int middle = (used + free) >>> 1;
            if (isTaken(numbered(wanted, middle))) {
                used = middle;
            } else {
                free = middle;
            }
        }
        RemotePath path = numbered(wanted, free);
        add(hashOf(path));
        return path;
    }

    private static RemotePath numbered(RemotePath path, int number) {
        if (number == 1) {
            return path;
        }
        String name = path.name();
        int dot = name.lastIndexOf('.');
        int split = dot > 0 && name.length() - dot <= 16 ? dot : name.length();
        String stem = name.substring(0, split);
        String tail = " (" + number + ")" + name.substring(split);
        while ((stem + tail).getBytes(UTF_8).length > Limits.NAME_BYTES) {
            stem = stem.substring(0, stem.offsetByCodePoints(stem.length(), -1));
        }
        return path.parent().child(stem + tail);
    }

    private boolean isTaken(RemotePath path) {
        return slots[slotOf(hashOf(path))] != 0;
    }

    private void add(long hash) {
        slots[slotOf(hash)] = hash;
        if (++count > slots.length / 2) {
            long[] old = slots;
            slots = new long[2 * old.length];
            LongStream.of(old).filter(each -> each != 0).forEach(each -> slots[slotOf(each)] = each);
        }
    }

    /** Where the hash is, or would go. */
    private int slotOf(long hash) {
        int slot = (int) hash & (slots.length - 1);
        while (slots[slot] != 0 && slots[slot] != hash) {
            slot = (slot + 1) & (slots.length - 1);
        }
        return slot;
    }

    /** Never 0, which is an empty slot. */
    private static long hashOf(RemotePath path) {
        return ByteBuffer.wrap(Sha256.of(path.toString().getBytes(UTF_8)).toBytes())
                        .getLong()
                | Long.MIN_VALUE;
    }
}
