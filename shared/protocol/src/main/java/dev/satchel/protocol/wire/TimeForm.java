package dev.satchel.protocol.wire;

import dev.satchel.protocol.ProblemCode;
import java.time.Instant;
import java.time.format.DateTimeParseException;

/** How a JSON form spells its times. */
public enum TimeForm {
    /** Milliseconds since 1970, for programs. */
    MILLIS,
    /** ISO 8601, for what people read too. */
    ISO;

    public JsonWriter write(JsonWriter json, String name, Instant time) {
        return this == MILLIS ? json.number(name, time.toEpochMilli()) : json.text(name, time);
    }

    public Instant read(JsonObject json, String name) {
        try {
            return this == MILLIS ? json.time(name) : Instant.parse(json.text(name));
        } catch (DateTimeParseException e) {
            throw ProblemCode.INVALID_REQUEST
                    .exception("'%s' is not an ISO 8601 time.", name)
                    .causedBy(e);
        }
    }
}
