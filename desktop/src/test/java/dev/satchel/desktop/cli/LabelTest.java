package dev.satchel.desktop.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class LabelTest {
    @Property(seed = "20261221")
    void theFirstEqualsSignPartsKeyFromValue(@ForAll String start, @ForAll String value) {
        String key = "k" + start.replace("=", "");

        assertThat(Label.parse(key + "=" + value + "=")).isEqualTo(new Label(key, value + "="));
        assertThatThrownBy(() -> Label.parse(key)).hasMessageContaining("KEY=VALUE");
        assertThatThrownBy(() -> Label.parse("=" + value)).hasMessageContaining("KEY=VALUE");
    }
}
