package dev.satchel.protocol;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/** A SHA-256 digest. Its text is what {@code sha256sum} prints. */
public final class Sha256 implements Comparable<Sha256> {
    public static final int BYTES = 32;

    private final byte[] bytes;

    private Sha256(byte[] bytes) {
        this.bytes = bytes;
    }

    public static MessageDigest newDigest() {
        try {
            return MessageDigest.getInstance("SHA-256");
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("Every Java has SHA-256", e);
        }
    }

    /** A digest that goes on from where {@code digest} is now. */
    public static MessageDigest copyOf(MessageDigest digest) {
        try {
            return (MessageDigest) digest.clone();
        } catch (CloneNotSupportedException e) {
            throw new IllegalStateException("The JDK's SHA-256 can be cloned", e);
        }
    }

    /** Ends {@code digest}, which is then ready for new content. */
    public static Sha256 finish(MessageDigest digest) {
        return new Sha256(digest.digest());
    }

    public static Sha256 of(byte[] content) {
        return of(content, 0, content.length);
    }

    public static Sha256 of(byte[] content, int offset, int length) {
        MessageDigest digest = newDigest();
        digest.update(content, offset, length);
        return finish(digest);
    }

    /** Reads {@code content} to its end. */
    public static Sha256 of(InputStream content) throws IOException {
        MessageDigest digest = newDigest();
        byte[] buffer = new byte[64 << 10];
        for (int count = content.read(buffer); count >= 0; count = content.read(buffer)) {
            digest.update(buffer, 0, count);
        }
        return finish(digest);
    }

    /** The digest whose 32 bytes these are. */
    public static Sha256 fromBytes(byte[] bytes) {
        if (bytes.length != BYTES) {
            throw ProblemCode.INVALID_REQUEST.exception("A SHA-256 has 32 bytes, not %d.", bytes.length);
        }
        return new Sha256(bytes.clone());
    }

    public static Sha256 parse(String hex) {
        try {
            byte[] bytes = HexFormat.of().parseHex(hex);
            if (bytes.length == BYTES) {
                return new Sha256(bytes);
            }
        } catch (IllegalArgumentException notHexadecimal) {
            // Refused like one of the wrong length.
        }
        throw ProblemCode.INVALID_REQUEST.exception("'%.80s' is not a SHA-256. Give 64 hexadecimal digits.", hex);
    }

    public byte[] toBytes() {
        return bytes.clone();
    }

    @Override
    public int compareTo(Sha256 other) {
        return Arrays.compareUnsigned(bytes, other.bytes);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Sha256 digest && Arrays.equals(bytes, digest.bytes);
    }

    @Override
    public int hashCode() {
        return ByteBuffer.wrap(bytes).getInt();
    }

    @Override
    public String toString() {
        return HexFormat.of().formatHex(bytes);
    }
}
