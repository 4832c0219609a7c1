package dev.satchel.testkit.faults;

import static org.assertj.core.api.Assertions.assertThat;

import dev.satchel.protocol.Sha256;
import java.util.List;
import java.util.function.Consumer;

/** A bit flips in the server's store. One such story runs at a time, so that any damage that is found is its own. */
record PackStories(Operator operator, Site site, Ledger ledger, Pace pace) {
    List<Story> all() {
        return List.of(
                new Story("sends a file again that the server has damaged", 1, user -> alone(user, this::damageAll)),
                new Story("reads a file of which one copy is damaged", 1, user -> alone(user, this::damageOneOfTwo)));
    }

    private void alone(User user, Consumer<User> story) {
        synchronized (this) {
            story.accept(user);
            operator.repairUntilSound();
        }
    }

    private void damageAll(User user) {
        Edit file = Edit.put(user.newRemotePath(), user.newPiece());
        Sha256 content = file.piece().sha256();
        user.send(user.intend(List.of(file)));
        operator.backUp();

        ledger.setDamaged(content, true);
        StoredCopy.allOf(file.piece(), site.store()).forEach(copy -> copy.damage(user.random));
        if (user.random.nextBoolean()) {
            operator.read(file.path())
                    .ifPresent(read -> assertThat(read)
                            .as("wrong bytes: %s, whose pack is damaged", file.path())
                            .isEqualTo(content));
        }
        boolean repair = user.random.nextBoolean();
        if (operator.verify(repair) > 0) {
            pace.struck("bit flipped in the only stored copy");
        } else {
            // A sweep has moved it meanwhile.
            checkReadable(file, "unreported damage");
        }
        if (user.random.nextBoolean()) {
            operator.sweep();
        }
        operator.tryToBackUp();
        assertThat(StoredCopy.allOf(file.piece(), operator.backup()))
                .as("lost content: the copies of %s in the backup", file.path())
                .isNotEmpty();

        Edit again = Edit.put(repair ? file.path() : user.newRemotePath(), file.piece());
        if (user.random.nextBoolean()) {
            user.send(user.intend(List.of(again)));
        } else {
            operator.commitAsRival(user.intend(List.of(again)));
        }
        checkReadable(again, "lost content");
        checkReadable(file, "lost content");
        ledger.setDamaged(content, false);
    }

    /** Two senders who are told at once that a chunk is missing each store it. */
    private void damageOneOfTwo(User user) {
        ModelFile.Piece piece = user.newPiece();
        Edit one = Edit.put(user.newRemotePath(), piece);
        Edit two = Edit.put(user.newRemotePath(), piece);
        operator.commitAsRivals(List.of(user.intend(List.of(one)), user.intend(List.of(two))), () -> {
            List<StoredCopy> copies = StoredCopy.allOf(piece, site.store());
            assertThat(copies).as("stored copies of %s", one.path()).hasSizeGreaterThan(1);
            user.pick(copies).damage(user.random);
        });
        // Only a verify is sure to meet the damage. Without one, a sweep has to find it for itself.
        if (user.random.nextInt(3) == 0 && operator.verify(false) > 0) {
            pace.struck("bit flipped in one of two stored copies");
        }
        operator.sweep();
        checkReadable(one, "lost content");
    }

    private void checkReadable(Edit file, String fault) {
        assertThat(operator.readPersistently(file.path(), fault))
                .as("wrong bytes: %s", file.path())
                .isEqualTo(file.piece().sha256());
    }
}
