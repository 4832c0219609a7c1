package dev.satchel.desktop.owner;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class InvocationTest {
    @Test
    void aTokenIsTakenWithoutItsLineBreak() {
        Invocation invocation =
                new Invocation("id", List.of(), Path.of(""), Map.of("SATCHEL_TOKEN", "abc\r\n"), Terminal.NONE);

        assertThat(invocation.token()).contains("abc");
    }
}
