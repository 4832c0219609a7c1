package dev.satchel.server.tls;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Base64;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.AlphaChars;
import net.jqwik.api.constraints.Size;

class PemBlockTest {
    @Property(seed = "75", tries = 100)
    void findsEveryBlockWhateverTheLineEndsAndTheTextBetween(
            @ForAll @Size(max = 3) List<byte[]> contents, @ForAll boolean windows, @ForAll @AlphaChars String remark) {
        String end = windows ? "\r\n" : "\n";
        String text = contents.stream()
                .map(bytes -> String.join(
                        end,
                        remark,
                        "-----BEGIN X 1-----",
                        Base64.getMimeEncoder(64, end.getBytes(UTF_8)).encodeToString(bytes),
                        "-----END X 1-----"))
                .collect(joining(end));

        assertThat(PemBlock.parse(text)).extracting(PemBlock::bytes).containsExactlyElementsOf(contents);
    }
}
