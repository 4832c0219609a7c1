package dev.satchel.protocol;

/** The limits that every client and server keeps. A server may set lower ones. */
public final class Limits {
    public static final int NAME_BYTES = 255;
    public static final int PATH_BYTES = 4096;
    public static final long FILE_BYTES = 5L << 40;
    public static final int METADATA_BYTES = 64 << 10;
    public static final int CHANGES = 1_000_000;
    public static final int MESSAGE_CHARACTERS = 8000;

    private Limits() {}
}
