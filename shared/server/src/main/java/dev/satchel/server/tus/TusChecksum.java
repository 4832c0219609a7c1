package dev.satchel.server.tus;

import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.SatchelException;
import dev.satchel.server.http.HttpRefusal;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;
import java.util.List;
import java.util.Locale;

/** An {@code Upload-Checksum}, and the digest of the body so far. */
record TusChecksum(MessageDigest digest, byte[] expected) {
    static final String ALGORITHMS = "sha1,sha256,sha512,md5";
    private static final int MISMATCH = 460;

    static TusChecksum parse(String header) {
        String[] words = header.strip().split(" +", 2);
        String algorithm = words[0].toLowerCase(Locale.ROOT);
        try {
            if (words.length == 2 && List.of(ALGORITHMS.split(",")).contains(algorithm)) {
                return new TusChecksum(
                        MessageDigest.getInstance(algorithm.replace("sha", "sha-")),
                        Base64.getDecoder().decode(words[1]));
            }
            throw unreadable();
        } catch (NoSuchAlgorithmException | IllegalArgumentException e) {
            throw unreadable().causedBy(e);
        }
    }

    void verify() {
        if (!MessageDigest.isEqual(digest.digest(), expected)) {
            throw new HttpRefusal(
                    MISMATCH,
                    ProblemCode.CORRUPT_CONTENT.exception(
                            "The body does not match its Upload-Checksum, and none of it was kept. Send it again."));
        }
    }

    private static SatchelException unreadable() {
        return ProblemCode.INVALID_REQUEST.exception(
                "Upload-Checksum cannot be read. Give one of %s, a space, and the digest in base64.", ALGORITHMS);
    }
}
