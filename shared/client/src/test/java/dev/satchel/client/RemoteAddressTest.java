package dev.satchel.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.SatchelException;
import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;

class RemoteAddressTest {
    @Provide
    Arbitrary<String> typed() {
        Arbitrary<String> start = Arbitraries.of(
                "http://", "HTTPS://host", "file://", "davs://ann@host/", "s3://b/", "tus+http://h:8", "");
        Arbitrary<List<String>> rest = Arbitraries.of(
                        "a", "/", ":", "@", "?", "#", "%", "%20", " ", "[", "]", "é", "\\", "\n", "9", "..")
                .list()
                .ofMaxSize(7);
        return Combinators.combine(start, rest).as((first, parts) -> first + String.join("", parts));
    }

    @Property(seed = "1", tries = 5000)
    void anyTextIsRefusedClearlyOrReadsBackAsTheSameAddress(@ForAll("typed") String text) {
        RemoteAddress address;
        try {
            address = RemoteAddress.parse(text);
        } catch (SatchelException e) {
            assertThat(e.code()).isEqualTo(ProblemCode.INVALID_ADDRESS);
            return;
        }
        assertThat(RemoteAddress.parse(address.toString())).isEqualTo(address);
    }

    @Property(seed = "2")
    void aPasswordIsNeitherKeptNorShown(
            @ForAll @net.jqwik.api.constraints.Chars({'a', ':', '@', '%', '#', ' ', '/', '?'}) String rest) {
        assertThatThrownBy(() -> RemoteAddress.parse("davs://ann:secret" + rest + "@host/path"))
                .isInstanceOf(SatchelException.class)
                .hasMessageNotContaining("secret");
    }

    @Example
    void aHostMayHaveAPortAnUnderscoreOrBrackets() {
        assertThat(List.of("http://host:8080", "http://my_host:8080", "http://[::1]", "davs://ann@[::1]:8443/a:b"))
                .allSatisfy(text -> assertThat(RemoteAddress.parse(text)).hasToString(text));
    }
}
