package dev.satchel.server.tls;

import java.io.ByteArrayOutputStream;
import java.security.GeneralSecurityException;
import java.security.InvalidKeyException;
import java.security.KeyFactory;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.security.Signature;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.Arrays;
import java.util.stream.Stream;

/** Reads the key that belongs to a certificate: in PKCS #8, or in OpenSSL's older RSA and EC forms. */
final class PrivateKeys {
    private static final int SEQUENCE = 0x30;
    private static final int OCTET_STRING = 0x04;
    private static final int LONG_FORM = 0x80;
    private static final byte[] VERSION_0 = {0x02, 0x01, 0x00};

    private PrivateKeys() {}

    static PrivateKey read(PemBlock block, PublicKey certified) throws GeneralSecurityException {
        byte[] pkcs8 = block.label().equals("PRIVATE KEY")
                ? block.bytes()
                : element(SEQUENCE, VERSION_0, algorithmOf(certified), element(OCTET_STRING, block.bytes()));
        PrivateKey key =
                KeyFactory.getInstance(certified.getAlgorithm()).generatePrivate(new PKCS8EncodedKeySpec(pkcs8));
        Signature signature = Signature.getInstance(
                switch (key.getAlgorithm()) {
                    case "RSA" -> "SHA256withRSA";
                    case "EC" -> "SHA256withECDSA";
                    default -> key.getAlgorithm();
                });
        signature.initSign(key);
        signature.update(certified.getEncoded());
        byte[] proof = signature.sign();
        signature.initVerify(certified);
        signature.update(certified.getEncoded());
        if (!signature.verify(proof)) {
            throw new InvalidKeyException("It is the key of another certificate");
        }
        return key;
    }

    /** What the older forms lack is the algorithm's identifier, which is the first element within a public key. */
    private static byte[] algorithmOf(PublicKey key) {
        byte[] der = key.getEncoded();
        int start = 2 + ((der[1] & LONG_FORM) == 0 ? 0 : der[1] & (LONG_FORM - 1));
        return Arrays.copyOfRange(der, start, start + 2 + der[start + 1]);
    }

    private static byte[] element(int tag, byte[]... parts) {
        int length = Stream.of(parts).mapToInt(part -> part.length).sum();
        ByteArrayOutputStream der = new ByteArrayOutputStream();
        der.write(tag);
        int lengthBytes =
                length < LONG_FORM ? 0 : (Integer.SIZE - Integer.numberOfLeadingZeros(length) + 7) / Byte.SIZE;
        der.write(lengthBytes == 0 ? length : LONG_FORM | lengthBytes);
        for (int i = lengthBytes - 1; i >= 0; i--) {
            der.write(length >> (i * Byte.SIZE));
        }
        Stream.of(parts).forEach(der::writeBytes);
        return der.toByteArray();
    }
}
