package dev.satchel.testkit.faults;

import static org.assertj.core.api.Assertions.assertThat;

import dev.satchel.protocol.Sha256;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** A bit flips in the server's store. One such story runs at a time, so that any damage that is found is its own. */
record PackStories(Operator operator, Site site, Auditor auditor, Ledger ledger, Pace pace) {
    List<Story> all() {
        return List.of(
                new Story("sends a file again that the server has damaged", 1, user -> alone(user, this::damageAll)),
                new Story("reads a file of which one copy is damaged", 2, user -> alone(user, this::damageOneOfTwo)));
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
        boolean repair = user.random.nextInt(3) > 0;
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
        if (user.random.nextInt(4) > 0) {
            user.send(user.intend(List.of(again)));
        } else {
            operator.commitAsRival(user.intend(List.of(again)));
        }
        checkReadable(again, "lost content");
        checkReadable(file, "lost content");
        ledger.setDamaged(content, false);
    }

    /**
     * Two senders who are told at once that some chunks are missing each store them. Each pack then gets another chunk
     * damaged, so the server meets damage whichever it prefers.
     */
    private void damageOneOfTwo(User user) {
        List<ModelFile.Piece> pieces = List.of(user.newPiece(), user.newPiece());
        List<Plan> plans = Stream.generate(() -> user.intend(pieces.stream()
                        .map(piece -> Edit.put(user.newRemotePath(), piece))
                        .toList()))
                .limit(2)
                .toList();
        List<StoredCopy> spared = new ArrayList<>();
        // The reader is kept away, so that a sweep can be the first to meet the damage.
        auditor.alone(() -> {
            operator.commitAsRivals(plans, () -> {
                for (int i = 0; i < pieces.size(); i++) {
                    List<StoredCopy> copies = new ArrayList<>(StoredCopy.allOf(pieces.get(i), site.store()));
                    assertThat(copies).as("stored copies of a chunk sent twice").hasSizeGreaterThan(1);
                    copies.sort(Comparator.comparing(StoredCopy::file));
                    copies.remove(i).damage(user.random);
                    spared.addAll(copies);
                }
            });
            if (user.random.nextInt(3) > 0) {
                operator.sweep();
            }
        });
        plans.get(0).edits().forEach(file -> checkReadable(file, "lost content"));
        // A request that was repeated leaves a third pack, and then the damage may go unmet.
        if (spared.size() == pieces.size()) {
            pace.struck("bit flipped in one of two stored copies");
        }
    }

    private void checkReadable(Edit file, String fault) {
        assertThat(operator.readPersistently(file.path(), fault))
                .as("wrong bytes: %s", file.path())
                .isEqualTo(file.piece().sha256());
    }
}
