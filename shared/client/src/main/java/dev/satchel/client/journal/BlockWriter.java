package dev.satchel.client.journal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.satchel.protocol.RemotePath;
import dev.satchel.protocol.Sha256;
import dev.satchel.protocol.Version;
import java.io.ByteArrayOutputStream;
import java.time.Instant;
import java.util.List;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Writes the values that the journal keeps in binary blocks. {@link BlockReader} is its mirror. */
final class BlockWriter {
    private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();

    BlockWriter flag(boolean value) {
        bytes.write(value ? 1 : 0);
        return this;
    }

    /** Seven bits to a byte, lowest first, with the sign in the lowest bit. */
    BlockWriter number(long value) {
        long rest = (value << 1) ^ (value >> 63);
        for (; (rest & ~0x7FL) != 0; rest >>>= 7) {
            bytes.write((int) (rest & 0x7F) | 0x80);
        }
        bytes.write((int) rest);
        return this;
    }

    BlockWriter bytes(byte[] value) {
        number(value.length);
        bytes.writeBytes(value);
        return this;
    }

    BlockWriter text(String value) {
        return bytes(value.getBytes(UTF_8));
    }

    BlockWriter name(Enum<?> value) {
        return text(value.name());
    }

    BlockWriter path(RemotePath value) {
        return text(value.toString());
    }

    BlockWriter time(Instant value) {
        return number(value.toEpochMilli());
    }

    BlockWriter version(Version value) {
        return text(value.text());
    }

    BlockWriter digest(Sha256 value) {
        return bytes(value.toBytes());
    }

    <T> BlockWriter optional(@Nullable T value, BiConsumer<BlockWriter, T> write) {
        flag(value != null);
        if (value != null) {
            write.accept(this, value);
        }
        return this;
    }

    <T> BlockWriter list(List<T> values, BiConsumer<BlockWriter, T> write) {
        number(values.size());
        values.forEach(value -> write.accept(this, value));
        return this;
    }

    byte[] toBytes() {
        return bytes.toByteArray();
    }
}
