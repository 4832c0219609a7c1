package dev.satchel.desktop.cli;

import dev.satchel.desktop.cli.context.CliCommand;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** The help of every command as one page of roff. */
final class ManPage {
    private final StringBuilder page = new StringBuilder();

    private ManPage() {}

    static String of(CommandLine top) {
        ManPage man = new ManPage();
        CommandSpec spec = top.getCommandSpec();
        man.request(".TH SATCHEL 1 \"\" Satchel \"User Commands\"")
                .request(".nh")
                .request(".ad l");
        man.request(".SH NAME").request("satchel \\- deliver a set of files whole or not at all");
        man.request(".SH SYNOPSIS").text(top.getHelp().synopsis(0));
        man.request(".SH DESCRIPTION").text(spec.usageMessage().description());
        man.request(".SH OPTIONS").arguments(spec);
        man.request(".SH COMMANDS");
        top.getSubcommands().values().forEach(man::command);
        man.request(".SH EXIT STATUS");
        spec.usageMessage().exitCodeList().forEach(man::item);
        man.request(".SH ENVIRONMENT").text(spec.usageMessage().footer());
        return man.page.toString();
    }

    private void command(CommandLine command) {
        CommandSpec spec = command.getCommandSpec();
        if (command.getCommand() instanceof CliCommand) {
            request(".SS")
                    .text(command.getHelp().synopsis(0).lines().findFirst().orElseThrow())
                    .text(spec.usageMessage().description());
            arguments(spec);
            if (spec.usageMessage().footer().length > 0) {
                request(".PP").request(".nf").text(spec.usageMessage().footer()).request(".fi");
            }
        }
        command.getSubcommands().values().forEach(this::command);
    }

    private void arguments(CommandSpec spec) {
        for (ArgSpec argument : spec.args()) {
            if (!argument.hidden() && !argument.inherited()) {
                String term = argument instanceof OptionSpec option
                        ? String.join(", ", option.names())
                                + (option.arity().max() > 0 ? " " + option.paramLabel() : "")
                        : argument.paramLabel();
                item(term, String.join(" ", argument.description()));
            }
        }
    }

    private void item(String term, String meaning) {
        request(".TP").request(".B").text(term).text(meaning);
    }

    private ManPage request(String line) {
        page.append(line).append('\n');
        return this;
    }

    private ManPage text(String... paragraphs) {
        String.join("\n", paragraphs)
                .replace("%n", "\n")
                .lines()
                .filter(line -> !line.isBlank())
                .forEach(line -> request(
                        "\\&" + line.replace("\\", "\\e").replace("-", "\\-").replace("'", "\\(aq")));
        return this;
    }
}
