package dev.satchel.desktop.cli.gather;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class LabelArgumentTest {
    @Property(seed = "20261221")
    void theFirstEqualsSignPartsKeyFromValue(@ForAll String start, @ForAll String value) {
        String key = "k" + start.replace("=", "");

        assertThat(LabelArgument.parse(key + "=" + value + "=")).isEqualTo(new LabelArgument(key, value + "="));
        assertThatThrownBy(() -> LabelArgument.parse(key)).hasMessageContaining("KEY=VALUE");
        assertThatThrownBy(() -> LabelArgument.parse("=" + value)).hasMessageContaining("KEY=VALUE");
    }
}
