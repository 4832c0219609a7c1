package dev.satchel.desktop.text;

import java.util.HexFormat;

/** Escapes users' text, so that it cannot control a terminal or forge a line of the log. */
public final class PlainText {
    private PlainText() {}

    /** The text on one line, with control characters and those that reorder a line written as escapes. */
    public static String of(String text) {
        StringBuilder plain = new StringBuilder(text.length());
        for (int i = 0; i < text.length(); i++) {
            char letter = text.charAt(i);
            switch (letter) {
                case '\n' -> plain.append("\\n");
                case '\r' -> plain.append("\\r");
                case '\t' -> plain.append("\\t");
                default ->
                    plain.append(needsEscape(letter) ? "\\u" + HexFormat.of().toHexDigits(letter) : letter);
            }
        }
        return plain.toString();
    }

    private static boolean needsEscape(char letter) {
        boolean breaksOrReorders = (letter >= 0x2028 && letter <= 0x202E) || (letter >= 0x2066 && letter <= 0x2069);
        return Character.isISOControl(letter) || breaksOrReorders;
    }
}
