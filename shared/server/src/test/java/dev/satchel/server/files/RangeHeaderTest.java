package dev.satchel.server.files;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.BitSet;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.LongStream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.From;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import net.jqwik.api.constraints.StringLength;
import org.eclipse.jetty.http.ByteRange;

class RangeHeaderTest {
    @Property(seed = "61", tries = 300)
    void givesEachWantedByteOnce(
            @ForAll @IntRange(min = 1, max = 60) int size,
            @ForAll @Size(min = 1, max = 6) List<@From("ends") List<Integer>> asked) {
        BitSet wanted = new BitSet();
        StringJoiner header = new StringJoiner(", ", "bytes=", "");
        for (List<Integer> ends : asked) {
            int first = ends.get(0);
            int length = ends.get(1);
            switch (ends.get(2) % 3) {
                case 0 -> {
                    header.add(first + "-" + (first + length));
                    wanted.set(first, first + length + 1);
                }
                case 1 -> {
                    header.add(first + "-");
                    wanted.set(first, 200);
                }
                default -> {
                    header.add("-" + length);
                    wanted.set(Math.max(0, size - length), size);
                }
            }
        }

        List<ByteRange> ranges = RangeHeader.parse(header.toString(), size).orElseThrow();

        assertThat(ranges.stream()
                        .flatMapToLong(range -> LongStream.rangeClosed(range.first(), range.last()))
                        .sorted()
                        .toArray())
                .isEqualTo(wanted.get(0, size).stream().asLongStream().toArray());
    }

    @Property(seed = "62", tries = 500)
    void staysWithinTheFileWhateverItIsGiven(
            @ForAll @Chars({'0', '1', '9', '-', ',', ' ', 'x'}) @StringLength(max = 30) String text,
            @ForAll @IntRange(max = 1000) int size) {
        assertThat(RangeHeader.parse("bytes=" + text, size).orElse(List.of()))
                .allMatch(range -> 0 <= range.first() && range.first() <= range.last() && range.last() < size);
    }

    @Example
    void ignoresOtherUnitsAndTooManyRanges() {
        assertThat(RangeHeader.parse("items=0-1", 10)).isEmpty();
        assertThat(RangeHeader.parse("bytes=" + "0-1,".repeat(RangeHeader.MAX_COUNT + 1), 10))
                .isEmpty();
    }

    @Provide
    Arbitrary<List<Integer>> ends() {
        return Arbitraries.integers().between(0, 80).list().ofSize(3);
    }
}
