package dev.satchel.installer;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** A kind of package. */
enum PackageFormat {
    DEB(".deb"),
    RPM(".rpm"),
    /** For Linux, with a runtime. */
    TAR(".tar.gz"),
    /** Installs for one user, with no administrator. */
    MSI(".msi"),
    /** Installs for every user of a computer. */
    MSI_MACHINE("-machine.msi"),
    DMG(".dmg"),
    /** An archive with no runtime for Windows and for each kind of Mac. */
    PORTABLE("-portable.zip");

    private final String ending;

    PackageFormat(String ending) {
        this.ending = ending;
    }

    /** @param names parted by commas; or "true", as Maven spells an option with no value, for all that {@code host} can build */
    static List<PackageFormat> chosen(String names, TargetPlatform host) {
        List<PackageFormat> possible = host.isLinux()
                ? List.of(DEB, RPM, TAR, PORTABLE)
                : host.isWindows() ? List.of(MSI, MSI_MACHINE) : List.of(DMG);
        if (names.equals("true")) {
            return possible;
        }
        return Stream.of(names.split(","))
                .map(name -> possible.stream()
                        .filter(format -> format.word().equals(name.strip()))
                        .findFirst()
                        .orElseThrow(() -> new PackagingException("'%s' cannot be built on %s. Give some of: %s."
                                .formatted(
                                        name,
                                        host.label(),
                                        possible.stream()
                                                .map(PackageFormat::word)
                                                .collect(joining(","))))))
                .toList();
    }

    String word() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    String fileName(String version, TargetPlatform platform) {
        return "satchel-" + version + "-" + platform.label() + ending;
    }
}
