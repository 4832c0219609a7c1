package dev.satchel.installer;

/** A system and processor that Satchel is packaged for. */
enum TargetPlatform {
    LINUX_X64("linux", "linux", "x64"),
    LINUX_ARM64("linux-aarch64", "linux", "arm64"),
    WINDOWS_X64("win", "windows", "x64"),
    MACOS_X64("mac", "macos", "x64"),
    MACOS_ARM64("mac-aarch64", "macos", "arm64");

    /** The classifier of its JavaFX jars. */
    final String javafx;

    private final String system;
    private final String processor;

    TargetPlatform(String javafx, String system, String processor) {
        this.javafx = javafx;
        this.system = system;
        this.processor = processor;
    }

    static TargetPlatform of(String osName, String osArch) {
        boolean arm = osArch.equals("aarch64");
        if (osName.startsWith("Windows")) {
            return WINDOWS_X64;
        }
        if (osName.startsWith("Mac")) {
            return arm ? MACOS_ARM64 : MACOS_X64;
        }
        return arm ? LINUX_ARM64 : LINUX_X64;
    }

    boolean isLinux() {
        return system.equals("linux");
    }

    boolean isWindows() {
        return system.equals("windows");
    }

    boolean isMac() {
        return system.equals("macos");
    }

    /** As in the names of packages. */
    String label() {
        return system + "-" + processor;
    }
}
