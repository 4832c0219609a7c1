package dev.satchel.testkit.journey;

import static org.assertj.core.api.Assertions.assertThat;

import dev.satchel.client.Changes;
import dev.satchel.client.Decision;
import dev.satchel.protocol.Metadata;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.RemotePath;
import dev.satchel.protocol.SatchelException;
import dev.satchel.scope.TransactionId;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Random transactions meet random commits of a rival. */
class RivalryTest extends Journey {
    private static final List<String> PATHS = List.of("a", "b", "c", "a/a", "a/b", "b/a", "b/b", "a/a/a");

    private int files;

    static IntStream rounds() {
        return IntStream.range(0, Integer.getInteger("rivalry.rounds", 24));
    }

    @ParameterizedTest
    @MethodSource("rounds")
    void decisionsAlwaysLeadToACommitAndOnlyReplacingLosesTheRivalsFiles(int round) {
        Random random = new Random(round * 7919L);
        Decision decision = List.of(Decision.values()).get(round % 3);
        server.rival()
                .file(at("a/a/a"), "1")
                .file(at("a/b"), "2")
                .file(at("b/a"), "3")
                .file(at("c"), "4")
                .commit();
        client.browse(here);
        local.file("always", "always");
        client.gather(adding("always"));
        for (int i = 0; i < 8; i++) {
            gatherAtRandom(random);
        }
        TransactionId id = client.commit();
        String changes = client.inspector().changes(id).toString();
        for (int i = 0; i < 3; i++) {
            rivalActs(random, i);
        }
        List<String> theirs = Pattern.compile("theirs\\d")
                .matcher(filesHere())
                .results()
                .map(MatchResult::group)
                .toList();

        client.outbox().onConflict(id, decision);

        assertCommitted(client.deliver(id));
        assertThat(filesHere()).as(changes).contains("always=always");
        if (decision != Decision.REPLACE) {
            assertThat(theirs)
                    .allSatisfy(text -> assertThat(filesHere()).as(changes).contains(text));
        }
    }

    private void gatherAtRandom(Random random) {
        RemotePath path = remote(pick(random));
        RemotePath other = remote(pick(random));
        String name = "source" + files++;
        Path source = local.file(name, "mine").resolve(name);
        List<Consumer<Changes>> gestures = List.of(
                changes -> changes.put(source, path),
                changes -> changes.append(source, path),
                changes -> changes.move(path, other),
                changes -> changes.move(other, path),
                changes -> changes.delete(path),
                changes -> changes.setMetadata(path, Metadata.of("by", "me")));
        try {
            client.gather(gestures.get(random.nextInt(gestures.size())));
        } catch (SatchelException refused) {
            assertThat(refused.code())
                    .isIn(ProblemCode.NOT_FOUND, ProblemCode.ALREADY_EXISTS, ProblemCode.INVALID_PATH);
        }
    }

    private void rivalActs(Random random, int turn) {
        String path = at(pick(random));
        try {
            switch (random.nextInt(4)) {
                case 0 -> server.rival().delete(path).commit();
                case 1 -> server.rival().move(path, at("taken" + turn)).commit();
                default -> server.rival().file(path, "theirs" + turn).commit();
            }
        } catch (SatchelException refused) {
            assertThat(refused.code()).isEqualTo(ProblemCode.CONFLICT);
        }
    }

    private static String pick(Random random) {
        return PATHS.get(random.nextInt(PATHS.size()));
    }
}
