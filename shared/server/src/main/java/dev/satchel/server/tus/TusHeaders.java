package dev.satchel.server.tus;

import static java.util.Objects.requireNonNullElse;

import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.SatchelException;
import dev.satchel.protocol.wire.WireApi;
import dev.satchel.server.catalog.TusUpload;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads the numbers and addresses in tus headers. */
final class TusHeaders {
    private static final String FINAL = "final;";
    private static final Pattern ADDRESS = Pattern.compile("(?:.*/)?tus/([^/]+)");

    private TusHeaders() {}

    static @Nullable Long number(String name, @Nullable String value) {
        if (value != null && !value.matches("\\d{1,18}")) {
            throw ProblemCode.INVALID_REQUEST.exception(
                    "'%.40s' is no number of bytes. Correct the header %s.", value, name);
        }
        return value == null ? null : Long.valueOf(value);
    }

    /** The ids of the uploads that an {@code Upload-Concat} joins. Only the end of each address is looked at. */
    static List<String> joinedIds(String concat) {
        if (!concat.startsWith(FINAL)) {
            throw badConcat();
        }
        List<String> ids = new ArrayList<>();
        for (String address : concat.substring(FINAL.length()).strip().split("\\s+")) {
            Matcher found = ADDRESS.matcher(address);
            if (!found.matches() || !WireApi.isId(found.group(1))) {
                throw badConcat();
            }
            ids.add(found.group(1));
        }
        return ids;
    }

    /** A header that is stored as it is; empty if there is none. */
    static String kept(String name, @Nullable String value) {
        if (value != null && value.length() > TusUpload.HEADER_CHARACTERS) {
            throw ProblemCode.LIMIT_EXCEEDED.exception(
                    "%s is past the limit of %,d characters. Shorten it.", name, TusUpload.HEADER_CHARACTERS);
        }
        return requireNonNullElse(value, "");
    }

    private static SatchelException badConcat() {
        return ProblemCode.INVALID_REQUEST.exception(
                "Upload-Concat cannot be read. Write 'partial', or 'final;' and the addresses of partial uploads.");
    }
}
