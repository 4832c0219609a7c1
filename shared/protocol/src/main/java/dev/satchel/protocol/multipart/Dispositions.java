package dev.satchel.protocol.multipart;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLEncoder;

/** Values for {@code Content-Disposition} that are safe for any name. */
public final class Dispositions {
    private Dispositions() {}

    /** A form's plain field, in UTF-8 as browsers write it. */
    public static String field(String name) {
        return "form-data; name=" + quoted(name);
    }

    /** A form's file, in UTF-8 as browsers write it. */
    public static String formFile(String field, String fileName) {
        return field(field) + "; filename=" + quoted(fileName);
    }

    /** A file to be saved, in ASCII as RFC 6266 has it: always quoted, and with {@code filename*} where needed. */
    public static String attachment(String fileName) {
        String plain = fileName.replaceAll("[^ -~]|[\"\\\\%]|=(?=\\?)", "_");
        String exact = URLEncoder.encode(fileName, UTF_8).replace("+", "%20").replace("*", "%2A");
        return "attachment; filename=\"" + plain + '"' + (plain.equals(fileName) ? "" : "; filename*=UTF-8''" + exact);
    }

    private static String quoted(String text) {
        return '"'
                + text.replace("\\", "\\\\")
                        .replace("\"", "%22")
                        .replace("\r", "%0D")
                        .replace("\n", "%0A")
                + '"';
    }
}
