package dev.satchel.protocol.multipart;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.satchel.protocol.SatchelException;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.StringLength;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MultipartTest {
    private static final String MIXED = "multipart/mixed; boundary=b";

    @Property(seed = "11", tries = 2000)
    void contentThatResemblesTheBoundaryComesBackHoweverTheBodyIsCutUp(
            @ForAll long seed, @ForAll @IntRange(min = 1, max = 40) int longestRead) throws IOException {
        Random random = new Random(seed);
        List<String> pieces =
                List.of("x--bd", "x--bd--", "\r\n--bdx", "\r\n--bd-x", "\r\n--b.", "\r\n", "\r", "\n", ".-");
        List<String> contents = new ArrayList<>();
        ByteArrayOutputStream body = new ByteArrayOutputStream();
        MultipartWriter writer = new MultipartWriter(body, "bd");
        long length = MultipartWriter.emptyLength("bd");
        for (int i = random.nextInt(4); i > 0; i--) {
            String content = random.ints(random.nextInt(8), 0, pieces.size())
                    .mapToObj(pieces::get)
                    .collect(joining());
            Map<String, String> headers = random.nextBoolean() ? Map.of() : Map.of("A", "é");
            writer.beginPart(headers);
            body.writeBytes(content.getBytes(UTF_8));
            contents.add(content);
            length += MultipartWriter.partLength("bd", headers) + content.length();
        }
        writer.finish();
        InputStream trickle = new FilterInputStream(new ByteArrayInputStream(body.toByteArray())) {
            @Override
            public int read(byte[] into, int offset, int most) throws IOException {
                return super.read(into, offset, Math.min(most, 1 + random.nextInt(longestRead)));
            }
        };

        assertThat(contents(new MultipartReader("multipart/mixed; boundary=bd", trickle)))
                .isEqualTo(contents);
        assertThat((long) body.size()).isEqualTo(length);
    }

    @Test
    void aBoundaryAtTheEdgeOfTheBufferIsFound() throws IOException {
        for (int size = 65_500; size < 65_560; size++) {
            String content = "x".repeat(size);
            assertThat(contents(reader(MIXED, "--b\r\n\r\n" + content + "\r\n--b--")))
                    .containsExactly(content);
        }
    }

    @Test
    void everyTruncationIsFatal() {
        String body = "--b\r\nA: 1\r\n\r\none\r\n--b\r\nContent-Transfer-Encoding: base64\r\n\r\ndHdvIQ==\r\n--b--";
        for (int length = 0; length < body.length(); length++) {
            String cut = body.substring(0, length);
            assertThatThrownBy(() -> contents(reader(MIXED, cut)), cut)
                    .isInstanceOf(SatchelException.class)
                    .hasMessageContaining("boundary");
        }
    }

    @Test
    void aPartEndsWithoutWaitingForTheNext() throws IOException {
        InputStream silence = new InputStream() {
            @Override
            public int read() throws IOException {
                throw new IOException("The sender is silent");
            }

            @Override
            public int read(byte[] into, int offset, int most) throws IOException {
                return read();
            }
        };
        MultipartReader reader = new MultipartReader(
                MIXED, new SequenceInputStream(stream("--b\r\n\r\none\r\n--b\r\n\r\ntwo\r\n--b\r\n"), silence));

        assertThat(reader.next().content()).hasContent("one");
        assertThat(reader.next().content()).hasContent("two");
        assertThatThrownBy(reader::next).hasMessage("The sender is silent");
    }

    @Test
    void nestedPartsAreDecodedButFilesAreNeverTakenApart() throws IOException {
        String body = """
                preamble
                --b
                Content-Disposition: form-data; name=files
                Content-Type: multipart/mixed;
                 boundary="in"

                --in
                Content-Transfer-Encoding: BASE64

                b25l
                IQ==
                --in
                Content-Transfer-Encoding: quoted-printable

                tw=
                =C3=B6
                --in--
                --b
                Content-Disposition: form-data; name=page; filename=a.mht
                Content-Type: multipart/related; boundary=c

                --c--
                --b
                Content-Disposition: form-data; name=mail
                Content-Type: message/rfc822

                Subject: hello
                --b--
                epilogue""".replace("\n", "\r\n");

        assertThat(contents(reader("multipart/form-data; boundary=b", body)))
                .containsExactly("one!", "twö", "--c--", "Subject: hello");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            form-data; filename="文档;1.pdf"; name=x                   | 文档;1.pdf
            form-data; filename="a\\"b%22c%25"                        | a"b"c%25
            form-data; filename="C:\\Users\\me\\a b.txt"              | a b.txt
            form-data; filename="\\\\nas\\share\\a.txt"               | a.txt
            form-data; filename="a\\"; name="x"                       | a\\
            attachment; FILENAME = report (2).pdf                     | report (2).pdf
            attachment; filename="x"; filename*=UTF-8''%E2%82%AC+1    | €+1
            attachment; filename*=iso-8859-1'de'%FC                   | ü
            attachment; filename="x"; filename*=klingon''%FC          | x
            attachment; filename*0*=utf-8''%C3; filename*1*=%BC; filename*2=".txt" | ü.txt
            attachment; filename="=?UTF-8?B?w7w=?= =?UTF-8?Q?_a?="    | ü a
            """)
    void aFileNameIsReadInEverySpelling(String disposition, String name) throws IOException {
        assertThat(fileName(disposition)).isEqualTo(name);
    }

    @Property(seed = "12", tries = 500)
    void anyNameComesBackAsItWasWritten(
            @ForAll @Chars({'a', 'é', ' ', '"', '\\', ';', '%', '=', '\n', '\r', '*', '\''}) @StringLength(max = 12)
                    String tail)
            throws IOException {
        String name = "n" + tail;
        assertThat(fileName(Dispositions.attachment(name))).isEqualTo(name);
        assertThat(fileName(Dispositions.formFile(name, name))).isEqualTo(name);
    }

    @Test
    void eachFaultIsNamed() {
        String nested = "";
        for (int level = 0; level < 9; level++) {
            nested += "--b" + "x".repeat(level) + "\r\nContent-Type: multipart/mixed; boundary=b"
                    + "x".repeat(level + 1) + "\r\n\r\n";
        }
        assertRefused(MIXED, nested + "x".repeat(1 << 20), "limit of 8 levels");
        assertRefused(MIXED, "--b\r\nA: " + "x".repeat(20_000), "limit of 16,384 bytes");
        assertRefused(MIXED, "x".repeat(1 << 20), "first 64 KiB");
        assertRefused(MIXED, "--b\r\nA: 1\r\nvalue\r\n--b--", "invalid header");
        assertRefused(MIXED, "--b\r\nContent-Transfer-Encoding: base64\r\n\r\n!!\r\n--b--", "not valid base64");
        assertRefused(MIXED, "--b\r\nContent-Transfer-Encoding: rot13\r\n\r\n\r\n--b--", "'rot13'");
        assertRefused("multipart/mixed", "", "no usable boundary");
        assertRefused("multipart/form-data; boundary=b", "--b\r\n\r\nx\r\n--b--", "no Content-Disposition");
    }

    private static void assertRefused(String type, String body, String cause) {
        assertThatThrownBy(() -> contents(reader(type, body))).hasMessageContaining(cause);
    }

    private static String fileName(String disposition) throws IOException {
        return reader(MIXED, "--b\r\nContent-Disposition: " + disposition + "\r\n\r\n\r\n--b--")
                .next()
                .fileName()
                .orElseThrow();
    }

    private static MultipartReader reader(String type, String body) {
        return new MultipartReader(type, stream(body));
    }

    private static InputStream stream(String text) {
        return new ByteArrayInputStream(text.getBytes(UTF_8));
    }

    private static List<String> contents(MultipartReader reader) throws IOException {
        List<String> contents = new ArrayList<>();
        for (Part part = reader.next(); part != null; part = reader.next()) {
            contents.add(new String(part.content().readAllBytes(), UTF_8));
        }
        return contents;
    }
}
