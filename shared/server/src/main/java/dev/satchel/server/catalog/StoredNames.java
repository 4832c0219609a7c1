package dev.satchel.server.catalog;

import java.nio.charset.Charset;

/** The stored form of a name: bytes that sort as paths do, whatever the database's collation. */
final class StoredNames {
    // Unlike UTF-8, it sorts as Java's strings do.
    private static final Charset CESU_8 = Charset.forName("CESU-8");

    private StoredNames() {}

    /** Ends in NUL, because Derby pads with spaces when it compares. */
    static byte[] encode(String name) {
        return (name + '\0').getBytes(CESU_8);
    }

    static String decode(byte[] bytes) {
        return new String(bytes, 0, bytes.length - 1, CESU_8);
    }
}
