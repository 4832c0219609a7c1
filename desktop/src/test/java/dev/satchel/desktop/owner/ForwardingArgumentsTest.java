package dev.satchel.desktop.owner;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ForwardingArgumentsTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            status --home h         | h     | true  | false
            --home=h --json status  | h     | true  | false
            --home serve status     | serve | true  | false
            add -- --home --help    |       | true  | false
            send serve              |       | true  | false
            --home h                | h     | true  | true
            --remote r serve        |       | false | false
            send --help             |       | false | false
            --nonsense              |       | false | false
            """)
    void itFindsTheHomeAndWhoMustRunTheCommand(String line, String home, boolean needsJournal, boolean wantsWindow) {
        ForwardingArguments forwarding = ForwardingArguments.of(List.of(line.split(" ")));

        assertThat(forwarding.home()).isEqualTo(home);
        assertThat(forwarding.needsJournal()).isEqualTo(needsJournal);
        assertThat(forwarding.wantsWindow()).isEqualTo(wantsWindow);
    }
}
