package dev.satchel.protocol;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;

class MetadataTest {
    @Provide
    Arbitrary<Metadata> patches() {
        return Arbitraries.maps(Arbitraries.of("a", "b", "A", "é=", "🎲"), Arbitraries.of("", " ", "x", "\n", "🎲"))
                .ofMaxSize(4)
                .map(Metadata::new);
    }

    @Property(seed = "1")
    void theStoredFormGivesBackEveryKeyAndValue(@ForAll("patches") Metadata metadata) {
        assertThat(Metadata.fromBytes(metadata.toBytes())).isEqualTo(metadata);
    }

    @Example
    void aKeyAndItsValueAreEachText() {
        assertThatThrownBy(() -> Metadata.of("key\uD83C", "\uDFB2value")).hasMessageContaining("not text");
        assertThatThrownBy(() -> Metadata.of("key", "a\0b")).hasMessageContaining("not text");
    }

    @Property(seed = "2")
    void aJoinedPatchDoesWhatItsPartsDo(
            @ForAll("patches") Metadata start, @ForAll("patches") Metadata first, @ForAll("patches") Metadata second) {
        Metadata held = Metadata.NONE.patched(start);

        assertThat(held.patched(first.followedBy(second)))
                .isEqualTo(held.patched(first).patched(second));
    }
}
