package dev.satchel.protocol;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.text.Normalizer;
import java.util.Arrays;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.StringLength;
import org.junit.jupiter.api.Test;

class RemotePathTest {
    @Provide
    Arbitrary<String> names() {
        // Those that sort before the slash are the ones that upset a plain comparison.
        return Arbitraries.of("a", "b", "A", " ", ".", "-", "%", "\\", "\n", "\u00e9", "e\u0301", "🎲")
                .list()
                .ofMinSize(1)
                .ofMaxSize(3)
                .map(parts -> String.join("", parts))
                .filter(name -> !name.equals(".") && !name.equals(".."));
    }

    @Provide
    Arbitrary<RemotePath> paths() {
        return names().list().ofMaxSize(4).map(names -> RemotePath.of(String.join("/", names)));
    }

    @Property(seed = "1")
    void anyTextIsRefusedClearlyOrBecomesAPathThatCannotClimb(
            @ForAll @Chars({'a', '/', '.', 'e', '\u0301', '\0', '\uD83C', '\uDFB2'}) @StringLength(max = 9)
                    String text) {
        RemotePath path;
        try {
            path = RemotePath.of(text);
        } catch (SatchelException e) {
            assertThat(e.code()).isEqualTo(ProblemCode.INVALID_PATH);
            assertThat(text.contains("\0")
                            || !UTF_8.newEncoder().canEncode(text)
                            || ("/" + text + "/").matches(".*/\\.\\.?/.*"))
                    .isTrue();
            return;
        }
        assertThat(path.names()).doesNotContain("", ".", "..");
        assertThat(path.toString())
                .isEqualTo(Normalizer.normalize(text, Normalizer.Form.NFC)
                        .replaceAll("/+", "/")
                        .replaceAll("^/|/$", ""));
        assertThat(RemotePath.of(new String(path.toString().getBytes(UTF_8), UTF_8)))
                .isEqualTo(path);
    }

    @Property(seed = "2")
    void aChildKnowsItsParentAndItsName(@ForAll("paths") RemotePath folder, @ForAll("names") String name) {
        RemotePath child = folder.child(name);

        assertThat(child.parent()).isEqualTo(folder);
        assertThat(child.name()).isEqualTo(Normalizer.normalize(name, Normalizer.Form.NFC));
        assertThat(child).isEqualTo(folder.child(Normalizer.normalize(name, Normalizer.Form.NFD)));
    }

    @Property(seed = "3")
    void resolvingAndRelatingUndoEachOther(@ForAll("paths") RemotePath folder, @ForAll("paths") RemotePath relative) {
        assertThat(folder.resolve(relative).relativeTo(folder)).isEqualTo(relative);
    }

    @Property(seed = "4")
    void orderAndContainmentGoByWholeNames(@ForAll("paths") RemotePath one, @ForAll("paths") RemotePath other) {
        String[] first = one.names().toArray(String[]::new);
        String[] second = other.names().toArray(String[]::new);

        assertThat(Integer.signum(one.compareTo(other))).isEqualTo(Integer.signum(Arrays.compare(first, second)));
        assertThat(one.contains(other)).isEqualTo(Arrays.equals(first, Arrays.copyOf(second, first.length)));
    }

    @Property(seed = "5")
    void aNameIsLimitedInBytesOnceItIsComposed(
            @ForAll("names") String unit, @ForAll @net.jqwik.api.constraints.IntRange(min = 20, max = 260) int times) {
        String name = unit.repeat(times);
        int bytes = Normalizer.normalize(name, Normalizer.Form.NFC).getBytes(UTF_8).length;

        assertThat(catchThrowable(() -> RemotePath.of(name)) == null).isEqualTo(bytes <= 255);
    }

    @Test
    void aPathMayHave4096BytesAndNoMore() {
        RemotePath longest = RemotePath.of("abc/".repeat(1023) + "last");

        assertThat(longest.toString()).hasSize(4096);
        assertThatThrownBy(() -> longest.parent().child("last!")).hasMessageContaining("4,096 bytes");
    }
}
