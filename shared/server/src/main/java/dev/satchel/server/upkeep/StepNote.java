package dev.satchel.server.upkeep;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The step that a store holds, from the catalog that last used it. See {@link StepGuard}.
 *
 * @param identity a digest of what tells that database from a copy of it
 */
record StepNote(long number, String token, String identity) {
    static final String NAME = "satchel-step";

    private static final Pattern TEXT = Pattern.compile("step (\\d{1,18}) (\\S+)\\Rplace (\\S+)\\R");

    /** Empty if it is damaged. The store's marker holds the version of this format. */
    static Optional<StepNote> parse(byte[] bytes) {
        Matcher text = TEXT.matcher(new String(bytes, UTF_8));
        return text.matches()
                ? Optional.of(new StepNote(Long.parseLong(text.group(1)), text.group(2), text.group(3)))
                : Optional.empty();
    }

    byte[] toBytes() {
        return ("step " + number + " " + token + "\nplace " + identity + "\n").getBytes(UTF_8);
    }
}
