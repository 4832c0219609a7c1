package dev.satchel.protocol;

/** Tells one state of a file or folder from another. It is opaque: all that counts is whether two are equal. */
public record Version(String text) {
    private static final Version PLAIN_FOLDER = new Version("folder");
    private static final int DIGITS = 32;

    /** The version on a Satchel server. It follows from content and labels alone, so a move keeps it. */
    public static Version ofFile(Sha256 content, Metadata metadata) {
        String text = content.toString().substring(0, DIGITS);
        return new Version(metadata.isEmpty() ? text : text + "-" + digest(metadata));
    }

    /** A folder's version, on every remote. It covers the folder's own labels and not what is in it. */
    public static Version ofFolder(Metadata metadata) {
        return metadata.isEmpty() ? PLAIN_FOLDER : new Version(PLAIN_FOLDER.text + "-" + digest(metadata));
    }

    private static String digest(Metadata metadata) {
        return Sha256.of(metadata.toBytes()).toString().substring(0, DIGITS);
    }

    @Override
    public String toString() {
        return text;
    }
}
