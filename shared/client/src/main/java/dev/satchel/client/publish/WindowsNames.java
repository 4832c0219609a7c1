package dev.satchel.client.publish;

import java.util.regex.Pattern;

/** The names that Windows cannot give to a file. */
public final class WindowsNames {
    private static final Pattern DEVICE = Pattern.compile("(?is)(con|prn|aux|nul|com[0-9¹²³]|lpt[0-9¹²³]) *(\\..*)?");

    private WindowsNames() {}

    public static boolean forbid(String name) {
        return DEVICE.matcher(name).matches()
                || forbidAtEnd(name.charAt(name.length() - 1))
                || name.chars().anyMatch(WindowsNames::forbidAnywhere);
    }

    static boolean forbidAtEnd(int character) {
        return character == '.' || character == ' ';
    }

    static boolean forbidAnywhere(int character) {
        return character < ' ' || "<>:\"\\|?*".indexOf(character) >= 0;
    }
}
