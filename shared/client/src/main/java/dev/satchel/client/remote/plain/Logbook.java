package dev.satchel.client.remote.plain;

import dev.satchel.client.remote.Notes;
import dev.satchel.protocol.Receipt;
import dev.satchel.protocol.wire.Codec;
import dev.satchel.protocol.wire.Codecs;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * How far publishing has come, in the transaction's notes. It goes in rounds: a round notes a plan and takes its waves
 * in turn, until all are done or the store turns out to have changed. Then it notes what it has published.
 */
final class Logbook {
    private static final String STATE = "publishing";

    /**
     * @param wave the one under way, or -1 between rounds
     * @param receipt there once all has been published
     */
    private record State(int round, int wave, @Nullable Receipt receipt) {
        static final Codec<State> CODEC = new Codec<>(
                (state, json) -> json.number("round", state.round())
                        .number("wave", state.wave())
                        .object("receipt", state.receipt(), Codecs.RECEIPT),
                json -> new State(
                        (int) json.number("round"),
                        (int) json.number("wave"),
                        json.optionalObject("receipt", Codecs.RECEIPT)));
    }

    /** A step without its lines, which may be many and are noted apart. */
    private record Head(int wave, Step step, int lines) {
        static final Codec<Head> CODEC = new Codec<>(
                (head, json) -> json.number("wave", head.wave())
                        .choice("kind", head.step().kind())
                        .text("path", head.step().path())
                        .object("subject", head.step().subject(), Stored.CODEC)
                        .text("key", head.step().key())
                        .flag("firm", head.step().firm())
                        .number("lines", head.lines()),
                json -> new Head(
                        (int) json.number("wave"),
                        new Step(
                                json.choice("kind", Step.Kind.class),
                                json.path("path"),
                                json.optionalObject("subject", Stored.CODEC),
                                json.text("key"),
                                json.flag("firm"),
                                List.of()),
                        (int) json.number("lines")));
    }

    private final Notes notes;
    private final NotedList<Head> heads;
    private final NotedList<Line> planned;
    private State state;

    Logbook(Notes notes) {
        this.notes = notes;
        this.heads = new NotedList<>(notes, "steps", Head.CODEC);
        this.planned = new NotedList<>(notes, "planned", Line.CODEC);
        this.state = notes.get(STATE).map(State.CODEC::decode).orElse(new State(0, -1, null));
    }

    boolean isInARound() {
        return state.wave() >= 0;
    }

    int round() {
        return state.round();
    }

    int wave() {
        return state.wave();
    }

    Optional<Receipt> receipt() {
        return Optional.ofNullable(state.receipt());
    }

    /** What the rounds that have ended have published. */
    List<Line> published() {
        List<Line> lines = new ArrayList<>();
        for (int round = 0; round < state.round(); round++) {
            lines.addAll(publishedIn(round).read());
        }
        return lines;
    }

    void beginRound(List<List<Step>> waves) {
        List<Head> steps = new ArrayList<>();
        List<Line> lines = new ArrayList<>();
        for (int wave = 0; wave < waves.size(); wave++) {
            for (Step step : waves.get(wave)) {
                steps.add(new Head(wave, step, step.lines().size()));
                lines.addAll(step.lines());
            }
        }
        heads.replace(steps);
        planned.replace(lines);
        beginWave(0);
    }

    /** The plan of the round that is under way. */
    List<List<Step>> waves() {
        List<Line> lines = planned.read();
        List<List<Step>> waves = new ArrayList<>();
        int taken = 0;
        for (Head head : heads.read()) {
            if (head.wave() == waves.size()) {
                waves.add(new ArrayList<>());
            }
            Step step = head.step();
            List<Line> own = lines.subList(taken, taken + head.lines());
            waves.get(head.wave())
                    .add(new Step(step.kind(), step.path(), step.subject(), step.key(), step.firm(), own));
            taken += head.lines();
        }
        return waves;
    }

    void beginWave(int wave) {
        note(new State(state.round(), wave, null));
    }

    /** @param receipt null if there is more to do */
    void endRound(List<Line> published, @Nullable Receipt receipt) {
        publishedIn(state.round()).replace(published);
        note(new State(state.round() + 1, -1, receipt));
    }

    private NotedList<Line> publishedIn(int round) {
        return new NotedList<>(notes, "published-" + round, Line.CODEC);
    }

    private void note(State next) {
        notes.put(STATE, State.CODEC.encode(next));
        state = next;
    }
}
