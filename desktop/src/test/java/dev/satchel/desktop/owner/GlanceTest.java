package dev.satchel.desktop.owner;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GlanceTest {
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
        Glance glance = Glance.at(List.of(line.split(" ")));

        assertThat(glance.home()).isEqualTo(home);
        assertThat(glance.needsJournal()).isEqualTo(needsJournal);
        assertThat(glance.wantsWindow()).isEqualTo(wantsWindow);
    }
}
