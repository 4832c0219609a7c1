package dev.satchel.server.dav;

import java.util.regex.Pattern;

/** Users' text in XML. The JDK's writer would let through what no parser takes, and lose carriage returns. */
final class XmlText {
    private static final int REPLACEMENT = 0xFFFD;
    private static final Pattern NOT_IN_NAME = Pattern.compile("^[^A-Za-z_]|[^\\w.-]|_(?=x)");

    private XmlText() {}

    /** For an element's content. What XML cannot hold becomes U+FFFD. */
    static String escape(String text) {
        StringBuilder xml = new StringBuilder(text.length());
        text.codePoints().forEach(point -> {
            switch (point) {
                case '<' -> xml.append("&lt;");
                case '>' -> xml.append("&gt;");
                case '&' -> xml.append("&amp;");
                case '"', '\t', '\n', '\r' -> xml.append("&#").append(point).append(';');
                default -> xml.appendCodePoint(point < ' ' || point == 0xFFFE || point == 0xFFFF ? REPLACEMENT : point);
            }
        });
        return xml.toString();
    }

    /** A valid element name for any key, and a different one for each: a space becomes {@code _x0020_}, as in SQL/XML. */
    static String name(String key) {
        return NOT_IN_NAME
                .matcher(key)
                .replaceAll(found -> "_x%04X_".formatted(found.group().codePointAt(0)));
    }
}
