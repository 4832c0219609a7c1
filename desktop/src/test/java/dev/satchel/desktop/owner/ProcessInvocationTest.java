package dev.satchel.desktop.owner;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class ProcessInvocationTest {
    @Test
    void aTokenIsTakenWithoutItsLineBreak() {
        ProcessInvocation invocation = new ProcessInvocation(
                "id", List.of(), Path.of(""), Map.of("SATCHEL_TOKEN", "abc\r\n"), TerminalInfo.NONE);

        assertThat(invocation.token()).contains("abc");
    }
}
