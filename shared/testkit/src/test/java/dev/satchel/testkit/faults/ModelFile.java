package dev.satchel.testkit.faults;

import dev.satchel.protocol.Sha256;
import dev.satchel.testkit.FileTree;
import java.security.MessageDigest;
import java.util.List;
import java.util.stream.Stream;

/** A file as it ought to be. Its bytes follow from seeds, so none is kept. */
record ModelFile(List<Piece> pieces, Sha256 sha256, String label) {
    static final String LABEL = "label";

    record Piece(int size, long seed) {
        byte[] bytes() {
            return FileTree.bytes(size, seed);
        }

        Sha256 sha256() {
            return Sha256.of(bytes());
        }
    }

    static ModelFile of(List<Piece> pieces, String label) {
        MessageDigest digest = Sha256.newDigest();
        pieces.forEach(piece -> digest.update(piece.bytes()));
        return new ModelFile(pieces, Sha256.finish(digest), label);
    }

    ModelFile followedBy(Piece piece) {
        return of(Stream.concat(pieces.stream(), Stream.of(piece)).toList(), label);
    }

    ModelFile labelled(String newLabel) {
        return new ModelFile(pieces, sha256, newLabel);
    }

    long size() {
        return pieces.stream().mapToLong(Piece::size).sum();
    }
}
