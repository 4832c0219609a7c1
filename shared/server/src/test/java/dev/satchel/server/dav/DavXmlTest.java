package dev.satchel.server.dav;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.satchel.protocol.SatchelException;
import java.io.ByteArrayInputStream;
import java.util.Set;
import javax.xml.namespace.QName;
import javax.xml.parsers.DocumentBuilderFactory;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.From;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.w3c.dom.Element;

class DavXmlTest {
    private static final String REQUEST =
            "<?xml version='1.0'?><d:propfind xmlns:d='DAV:'><d:prop>%s</d:prop></d:propfind>";

    @Property(seed = "64", tries = 100)
    void asksForAnyKeyByTheNameThatItIsListedUnder(@ForAll @Size(max = 5) Set<@From("texts") String> keys) {
        String names = keys.stream()
                .map(key -> "<" + XmlText.name(key) + " xmlns='urn:k'/>")
                .collect(joining());

        PropfindRequest query = PropfindRequest.parse(REQUEST.formatted(names).getBytes(UTF_8));

        assertThat(query.names())
                .hasSameSizeAs(keys)
                .containsExactlyInAnyOrderElementsOf(keys.stream()
                        .map(key -> new QName("urn:k", XmlText.name(key)))
                        .toList());
    }

    @Property(seed = "65", tries = 100)
    void keepsAllTextThatXmlCanHold(@ForAll("texts") String text) throws Exception {
        Element read = DocumentBuilderFactory.newDefaultInstance()
                .newDocumentBuilder()
                .parse(new ByteArrayInputStream(("<a>" + XmlText.escape(text) + "</a>").getBytes(UTF_8)))
                .getDocumentElement();

        assertThat(read.getTextContent())
                .isEqualTo(text.replace('\u0001', '\uFFFD').replace('\uFFFF', '\uFFFD'));
    }

    @Property(seed = "66", tries = 200)
    void readsADamagedRequestOrRefusesItClearly(@ForAll @IntRange(max = 80) int place, @ForAll byte damage) {
        byte[] body = REQUEST.formatted("<d:getetag/>").getBytes(UTF_8);
        body[place] = damage;

        Throwable failure = catchThrowable(() -> PropfindRequest.parse(body));

        assertThat(failure)
                .satisfiesAnyOf(
                        none -> assertThat(none).isNull(),
                        refusal -> assertThat(refusal).isInstanceOf(SatchelException.class));
    }

    @Provide
    Arbitrary<String> texts() {
        return Arbitraries.of(
                        "a", "1", "-", " ", "_", "_x0020_", ":", "<", "&", "]]>", "\"", "\r", "\n", "\u0001", "\uFFFF",
                        "é", "🎲")
                .list()
                .ofMinSize(1)
                .ofMaxSize(6)
                .map(pieces -> String.join("", pieces));
    }
}
