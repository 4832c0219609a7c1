package dev.satchel.protocol.wire;

import dev.satchel.protocol.Revision;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One part of a long answer.
 *
 * @param revision what it was read at; ask for the rest at the same one
 * @param next what to give as {@code after} for the rest, or null at the end. A page may be short and not the last.
 */
public record ResultPage<T>(
        Revision revision, List<T> items, @Nullable String next) {
    public static <T> JsonCodec<ResultPage<T>> codec(JsonCodec<T> item) {
        return new JsonCodec<>(
                (page, json) -> json.revision("revision", page.revision)
                        .objects("items", page.items, item)
                        .text("next", page.next),
                json -> new ResultPage<>(
                        json.revision("revision"), json.objects("items", item), json.optionalText("next")));
    }
}
