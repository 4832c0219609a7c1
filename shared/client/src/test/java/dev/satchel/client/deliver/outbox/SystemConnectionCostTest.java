package dev.satchel.client.deliver.outbox;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** No test here runs the system's own programs. */
class SystemConnectionCostTest {
    private static final Duration PATIENCE = Duration.ofSeconds(60);

    private final List<String> asked = new ArrayList<>();

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({
        "v u 0, false",
        "v u 1, true",
        "v u 2, false",
        "v u 3, true",
        "v u 4, false",
        "v u 13, false",
        "'', false"
    })
    void networkManagersGuessesCount(String output, boolean metered) {
        assertThat(isMetered("Linux", Map.of("busctl", output + "\n"))).isEqualTo(metered);
        assertThat(asked).containsExactly("busctl");
    }

    @Test
    void withoutBusctlEveryDeviceWithAGatewayMustBeMetered() {
        String phone = device("yes (guessed)", "192.168.43.1", "");
        String bridge = device("no (guessed)", "", "--");
        assertThat(isMetered("Linux", Map.of("nmcli", phone + bridge))).isTrue();
        assertThat(isMetered("Linux", Map.of("nmcli", device("yes", "", "fe80::1"))))
                .isTrue();
        assertThat(isMetered("Linux", Map.of("nmcli", device("no", "10.0.0.1", "") + phone)))
                .isFalse();
        assertThat(isMetered("Linux", Map.of("nmcli", device("yes", "", "") + bridge)))
                .isFalse();
    }

    @ParameterizedTest
    @CsvSource({
        "Fixed False False, true",
        "Variable False False, true",
        "Unrestricted True False, true",
        "Unknown False True, true",
        "Unrestricted False False, false",
        "Unknown False False, false",
        "'', false"
    })
    void windowsTellsTheCost(String output, boolean metered) {
        assertThat(isMetered("Windows 11", Map.of("powershell.exe", output + "\r\n")))
                .isEqualTo(metered);
    }

    @Test
    void aSystemThatCannotSayIsNotMetered() {
        assertThat(isMetered("Mac OS X", Map.of())).isFalse();
        assertThat(asked).isEmpty();
        assertThat(isMetered("Linux", Map.of())).isFalse();
        assertThat(isMetered("Windows 11", Map.of())).isFalse();
    }

    @Test
    @DisabledOnOs(OS.WINDOWS)
    void aProgramGetsNoInputAndAnswersUntranslated() throws IOException {
        assertThat(ProgramOutput.of(script("cat; echo noise >&2; echo $LC_ALL"), PATIENCE))
                .contains("C\n");
    }

    @Test
    @DisabledOnOs(OS.WINDOWS)
    void aProgramThatFailsOrIsMissingGivesNothing() throws IOException {
        assertThat(ProgramOutput.of(script("echo v u 1; exit 1"), PATIENCE)).isEmpty();
        assertThat(ProgramOutput.of(List.of(folder.resolve("missing").toString()), PATIENCE))
                .isEmpty();
    }

    @Test
    @DisabledOnOs(OS.WINDOWS)
    void aProgramThatHangsIsKilled() throws IOException {
        assertThat(ProgramOutput.of(script("echo v u 1; exec sleep 98765"), Duration.ofMillis(100)))
                .isEmpty();
        await().until(() -> ProcessHandle.current()
                .children()
                .noneMatch(child -> child.info().commandLine().orElse("").contains("98765")));
    }

    private boolean isMetered(String system, Map<String, String> outputs) {
        return new SystemConnectionCost(system, command -> {
                    String program = command.get(0).replaceFirst(".*\\\\", "");
                    asked.add(program);
                    return Optional.ofNullable(outputs.get(program));
                })
                .isMetered();
    }

    private static String device(String metered, String gateway4, String gateway6) {
        return "GENERAL.METERED:" + metered + "\nIP4.GATEWAY:" + gateway4 + "\nIP6.GATEWAY:" + gateway6 + "\n\n";
    }

    private List<String> script(String text) throws IOException {
        return List.of(
                "sh", Files.writeString(folder.resolve("stand-in.sh"), text).toString());
    }
}
