package dev.satchel.server.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.satchel.protocol.ProblemCode;
import java.util.HexFormat;
import java.util.OptionalLong;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The names in a store, which are the same in a folder and in a bucket. */
final class StoreLayout {
    static final String MARKER = "satchel-store";

    private static final int FORMAT = 2;
    private static final Pattern MARKER_TEXT =
            Pattern.compile("format (\\d{1,9})\\R(?:catalog (\\S+))?.*", Pattern.DOTALL);
    private static final Pattern PACK_NAME = Pattern.compile("([0-9a-f]{16})\\.pack");

    private StoreLayout() {}

    static String nameOf(long id) {
        return HexFormat.of().toHexDigits(id) + ".pack";
    }

    /** The pack's place below the top of the store. */
    static String keyOf(long id) {
        String name = nameOf(id);
        return name.substring(0, 2) + "/" + name;
    }

    /** Empty for a name that is not a pack's. */
    static OptionalLong idOf(String name) {
        Matcher matcher = PACK_NAME.matcher(name);
        return matcher.matches()
                ? OptionalLong.of(HexFormat.fromHexDigitsToLong(matcher.group(1)))
                : OptionalLong.empty();
    }

    static byte[] marker(String catalogId) {
        return ("format " + FORMAT + "\ncatalog " + catalogId + "\n").getBytes(UTF_8);
    }

    /** Refuses a store of another catalog, to which every pack would look like a leftover to be swept. */
    static void checkMarker(byte[] marker, String catalogId, Object store) {
        Matcher matcher = MARKER_TEXT.matcher(new String(marker, UTF_8));
        if (matcher.matches() && Integer.parseInt(matcher.group(1)) > FORMAT) {
            throw ProblemCode.NEWER_FORMAT.exception(
                    "The store %s was written by a newer Satchel. Install that one.", store);
        }
        if (!matcher.matches() || !catalogId.equals(matcher.group(2))) {
            throw ProblemCode.INVALID_SETTING.exception(
                    "The store %s belongs to another catalog. Give that catalog, or an empty store.", store);
        }
    }

    /** Whether the marker must be upgraded, to shut out older programs, which delete packs without checking the step. */
    static boolean isOlder(byte[] marker) {
        Matcher matcher = MARKER_TEXT.matcher(new String(marker, UTF_8));
        return matcher.matches() && Integer.parseInt(matcher.group(1)) < FORMAT;
    }

    static void checkUnmarked(boolean mayBeNew, Object store) {
        if (!mayBeNew) {
            throw ProblemCode.INVALID_SETTING.exception(
                    "This catalog's content is not in %s. Give the store that it was used with, or mount that store's disk.",
                    store);
        }
    }
}
