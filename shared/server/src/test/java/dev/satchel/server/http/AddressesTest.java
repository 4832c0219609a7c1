package dev.satchel.server.http;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.satchel.protocol.RemotePath;
import java.time.Instant;
import java.util.List;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.CharRange;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.LongRange;
import net.jqwik.api.constraints.Size;
import net.jqwik.api.constraints.StringLength;

class AddressesTest {
    @Property(seed = "72", tries = 300)
    void readsBackAnyPathThatItWrites(
            @ForAll @Size(max = 4)
                    List<@CharRange(from = '\u0001', to = '\u00ff') @StringLength(max = 12) String> names) {
        RemotePath path = RemotePath.of(
                names.stream().map(name -> "🎲" + name.replace("/", "")).collect(joining("/")));

        assertThat(UrlNames.decodePath(UrlNames.encode(path))).isEqualTo(path);
        assertThat(UrlNames.encode(path)).matches("[\\w%.*/-]*");
    }

    @Property(seed = "73", tries = 300)
    void takesFromAProxyOnlyAPrefixThatIsAPlainPath(
            @ForAll @Chars({'a', '/', '.', '<', '\\', ':', ' '}) @StringLength(max = 8) String header) {
        assertThat(PathPrefix.NONE.orForwarded(header).path()).matches("(/[a.]*a[a.]*)*");
    }

    @Property(seed = "74", tries = 200)
    void readsBackAnyDateThatItWrites(@ForAll @LongRange(min = -2_000_000_000L, max = 9_000_000_000L) long second) {
        assertThat(HttpDates.parse(HttpDates.format(Instant.ofEpochSecond(second))))
                .contains(Instant.ofEpochSecond(second));
    }

    @Example
    void refusesAPrefixThatCouldBeTakenForARoute() {
        assertThatThrownBy(() -> PathPrefix.parse("/files")).hasMessageContaining("server's own addresses");
        assertThatThrownBy(() -> PathPrefix.parse("a b")).hasMessageContaining("cannot be a path prefix");
    }
}
