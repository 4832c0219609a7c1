package dev.satchel.desktop.cli.gather;

import dev.satchel.protocol.Metadata;
import dev.satchel.protocol.ProblemCode;
import java.util.List;
import java.util.stream.Collectors;

/** One {@code KEY=VALUE} of the command line. */
public record LabelArgument(String key, String value) {
    public static LabelArgument parse(String text) {
        int equals = text.indexOf('=');
        if (equals < 1) {
            throw ProblemCode.INVALID_REQUEST.exception(
                    "'%.80s' is not a label. Write KEY=VALUE, or KEY= to remove one.", text);
        }
        return new LabelArgument(text.substring(0, equals), text.substring(equals + 1));
    }

    static Metadata patch(List<LabelArgument> labels) {
        return new Metadata(labels.stream()
                .collect(Collectors.toMap(LabelArgument::key, LabelArgument::value, (first, last) -> last)));
    }
}
