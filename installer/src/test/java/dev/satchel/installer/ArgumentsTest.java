package dev.satchel.installer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ArgumentsTest {
    private static final Project PROJECT =
            new Project(Path.of("..").toAbsolutePath().normalize(), "1.2.3");

    @ParameterizedTest
    @EnumSource(Platform.class)
    void noSystemIsGivenAnothersOptionsAndEachPackageComesFromTheOneImage(Platform platform) throws IOException {
        Arguments arguments = new Arguments(PROJECT, platform, "Example (TEAM)");
        List<String> all = new ArrayList<>(arguments.forImage(PROJECT.javaOptions()));
        assertThat(all)
                .containsSequence("--java-options", "-Xlog:disable")
                .containsSequence("--java-options", "-XX:MaxNewSize=16m")
                .containsSequence("--runtime-image", arguments.runtime().toString());

        for (Format format : Format.chosen("true", platform)) {
            if (format != Format.TAR && format != Format.PORTABLE) {
                assertThat(arguments.forPackage(format))
                        .containsSequence("--app-image", arguments.image().toString())
                        .containsSequence("--app-version", "1.2.3");
                all.addAll(arguments.forPackage(format));
            }
        }

        String own = platform.isLinux() ? "--linux-" : platform.isMac() ? "--mac-" : "--win-";
        assertThat(all)
                .filteredOn(word -> word.matches("--(linux|mac|win)-.*"))
                .isNotEmpty()
                .allMatch(word -> word.startsWith(own));
    }

    @Test
    void windowsInstallsForOneUserAwayFromTheirDataOrForAllAndUpgradesInPlace() {
        Arguments windows = new Arguments(PROJECT, Platform.of("Windows 11", "amd64"), null);

        assertThat(windows.forPackage(Format.MSI))
                .contains("--win-per-user-install", "--win-menu")
                .containsSequence("--install-dir", "Programs\\Satchel")
                .containsSequence("--win-upgrade-uuid", "6f0c5a5e-3d0b-4f6c-9b57-5d1c0f6e2a41");
        assertThat(windows.forPackage(Format.MSI_MACHINE))
                .containsSequence("--type", "msi")
                .containsSequence("--win-upgrade-uuid", "b2a7e9c4-81f3-4c0d-a6e2-7c94d3b85f10")
                .doesNotContain("--win-per-user-install");
        assertThat(String.join(" ", windows.forRuntime())).contains("jdk.crypto.ec", "jdk.crypto.mscapi");
    }

    @Test
    void aMacIsSignedOnlyWhenASignerIsGiven() {
        Platform mac = Platform.of("Mac OS X", "aarch64");

        assertThat(new Arguments(PROJECT, mac, null).forImage(List.of())).doesNotContain("--mac-sign");
        assertThat(new Arguments(PROJECT, mac, "Example (TEAM)").forImage(List.of()))
                .containsSequence("--mac-sign", "--mac-signing-key-user-name", "Example (TEAM)");
        assertThat(Format.DMG.fileName("1.2.3", mac)).isEqualTo("satchel-1.2.3-macos-arm64.dmg");
    }

    @Test
    void aFormatOfAnotherSystemIsRefusedWithThoseThatCanBeBuilt() {
        assertThatThrownBy(() -> Format.chosen("deb,dmg", Platform.LINUX_X64))
                .hasMessageContainingAll("'dmg'", "deb,rpm,tar,portable");
    }
}
