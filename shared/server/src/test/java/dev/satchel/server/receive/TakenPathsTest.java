package dev.satchel.server.receive;

import static org.assertj.core.api.Assertions.assertThat;

import dev.satchel.protocol.RemotePath;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;

class TakenPathsTest {
    @Property(seed = "71", tries = 50)
    void givesEveryFileAPathOfItsOwnAndTheWantedOneIfItIsFree(@ForAll("names") List<String> names) {
        TakenPaths taken = new TakenPaths();
        Set<RemotePath> given = new HashSet<>();
        for (String name : names) {
            RemotePath wanted = RemotePath.of(name);
            boolean free = !given.contains(wanted);

            RemotePath path = taken.take(wanted);

            assertThat(given.add(path)).isTrue();
            assertThat(path.equals(wanted)).isEqualTo(free);
            assertThat(path.parent()).isEqualTo(wanted.parent());
        }
    }

    @Example
    void numbersRepeatsInOrder() {
        TakenPaths taken = new TakenPaths();

        assertThat(IntStream.range(0, 4)
                        .mapToObj(i -> taken.take(RemotePath.of("a.txt")).toString()))
                .containsExactly("a.txt", "a (2).txt", "a (3).txt", "a (4).txt");
    }

    @Provide
    Arbitrary<List<String>> names() {
        return Arbitraries.of("a.txt", "a (2).txt", "a (4).txt", "b/a.txt", ".a", "é".repeat(125) + ".tiff")
                .list()
                .ofMaxSize(80);
    }
}
