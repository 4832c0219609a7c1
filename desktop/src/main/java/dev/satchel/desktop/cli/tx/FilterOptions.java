package dev.satchel.desktop.cli.tx;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toSet;

import dev.satchel.client.Bundle;
import dev.satchel.client.Inspector;
import dev.satchel.client.TransactionFilter;
import dev.satchel.client.TransactionInfo;
import dev.satchel.client.TransactionState;
import dev.satchel.desktop.cli.context.CommandContext;
import dev.satchel.storage.settings.Setting;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that pick transactions. */
final class FilterOptions {
    @Option(
            names = "--state",
            paramLabel = "STATE",
            split = ",",
            description =
                    "Only those that are open, queued, sending, committing, committed (which means delivered), paused, blocked or rolled-back.")
    List<String> states = new ArrayList<>();

    @Option(
            names = "--within",
            paramLabel = "AGE",
            description = "Only those whose state last changed within a time such as 12h or 7d.")
    @Nullable
    String within;

    @Option(
            names = "--older-than",
            paramLabel = "AGE",
            description = "Only those whose state has not changed for that long.")
    @Nullable
    String olderThan;

    @Option(
            names = "--text",
            paramLabel = "TEXT",
            description = "Only those with this in an id, message, remote, error, request id or path.")
    String text = "";

    List<TransactionInfo> apply(Inspector source, CommandContext context) {
        Instant now = source instanceof Bundle bundle ? bundle.cover().made() : Instant.now();
        return new TransactionFilter(
                        states.stream().map(word -> state(word, context)).collect(toSet()),
                        within == null ? Instant.MIN : now.minus(age("--within", within, context)),
                        olderThan == null ? Instant.MAX : now.minus(age("--older-than", olderThan, context)),
                        text)
                .apply(source, context.cancellation());
    }

    private static TransactionState state(String word, CommandContext context) {
        try {
            return TransactionState.fromText(word.strip());
        } catch (IllegalArgumentException e) {
            throw context.usage("--state takes "
                    + Stream.of(TransactionState.values())
                            .map(TransactionState::text)
                            .collect(joining(", ")));
        }
    }

    private static Duration age(String option, String typed, CommandContext context) {
        try {
            return Setting.duration(option, "").parser().apply(typed);
        } catch (IllegalArgumentException e) {
            throw context.usage(option + " must be " + e.getMessage());
        }
    }
}
