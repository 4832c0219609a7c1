package dev.satchel.server.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.satchel.protocol.SatchelException;
import dev.satchel.protocol.s3.S3Address;
import java.net.URI;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;

class S3AddressTest {
    @Test
    void readsABucketWithOrWithoutAPrefixAndOptions() {
        assertThat(S3Address.parse("s3://files")).isEqualTo(new S3Address("files", "", null, null));
        assertThat(S3Address.parse("s3://files/?region=eu-west-1"))
                .isEqualTo(new S3Address("files", "", null, "eu-west-1"));
        assertThat(S3Address.parse("s3://files/a/b/?endpoint=http%3A%2F%2Flocalhost:9000"))
                .isEqualTo(new S3Address("files", "a/b/", URI.create("http://localhost:9000"), null));
    }

    @Property(seed = "8", tries = 500)
    void readsOrRefusesWhateverIsTyped(@ForAll("typed") String text) {
        Throwable thrown =
                catchThrowable(() -> assertThat(S3Address.parse(text).prefix()).matches("|[^/].*/"));

        assertThat(thrown == null || thrown instanceof SatchelException)
                .as("%s", thrown)
                .isTrue();
    }

    @Provide
    Arbitrary<String> typed() {
        return Arbitraries.of("b", "/", "?", "&", "=", "endpoint=", "region=", "http://", "%", ":", "@", " ", "é")
                .list()
                .ofMaxSize(8)
                .map(pieces -> "s3://b" + String.join("", pieces));
    }
}
