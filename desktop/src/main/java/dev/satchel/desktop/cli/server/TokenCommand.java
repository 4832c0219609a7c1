package dev.satchel.desktop.cli.server;

import static java.util.Objects.requireNonNull;

import dev.satchel.client.Admin;
import dev.satchel.desktop.cli.context.CliCommand;
import dev.satchel.desktop.cli.context.CommandContext;
import dev.satchel.desktop.cli.output.ExitCode;
import dev.satchel.desktop.cli.output.JsonShapes;
import dev.satchel.desktop.text.AmountText;
import dev.satchel.protocol.wire.TokenInfo;
import dev.satchel.protocol.wire.TokenRole;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "token",
        description = "Manages a server's users. It needs an admin token.",
        subcommands = {TokenCommand.Add.class, TokenCommand.Revoke.class, TokenCommand.Show.class})
public final class TokenCommand {
    @Command(name = "add", description = "Makes a token that can read and write, and prints it this once.")
    static final class Add implements CliCommand {
        @Parameters(paramLabel = "NAME", description = "The user, who is shown as the author of their commits.")
        String name = "";

        @Option(names = "--read-only", description = "It can only read.")
        boolean readOnly;

        @Option(names = "--admin", description = "It can also manage tokens and look after the server.")
        boolean admin;

        @Override
        public ExitCode run(CommandContext context) {
            if (readOnly && admin) {
                throw context.usage("Give --read-only or --admin, not both");
            }
            TokenRole role = admin ? TokenRole.ADMIN : readOnly ? TokenRole.READ_ONLY : TokenRole.WRITE;
            TokenInfo token = adminOf(context).addToken(name, role, context.cancellation());
            String secret = requireNonNull(token.secret());
            context.output().note("The token of " + token + ", which is shown only this once:");
            context.output()
                    .result("name", token.name())
                    .result("role", token.role())
                    .result("token", secret)
                    .line(secret);
            return ExitCode.DONE;
        }
    }

    @Command(name = "revoke", description = "Makes a token useless at once.")
    static final class Revoke implements CliCommand {
        @Parameters(paramLabel = "NAME")
        String name = "";

        @Override
        public ExitCode run(CommandContext context) {
            if (name.isBlank()) {
                throw context.usage("The name is empty");
            }
            adminOf(context).revokeToken(name, context.cancellation());
            context.output().result("name", name).line("Revoked the token of " + name + ".");
            return ExitCode.DONE;
        }
    }

    @Command(name = "list", description = "Lists the users, each with their role.")
    static final class Show implements CliCommand {
        @Override
        public ExitCode run(CommandContext context) {
            List<TokenInfo> tokens = adminOf(context).tokens(context.cancellation());
            tokens.forEach(context.output().results("tokens", JsonShapes::token, Show::line));
            if (tokens.isEmpty()) {
                context.output().note("There are no tokens yet. 'satchel token add NAME' makes one.");
            }
            return ExitCode.DONE;
        }

        private static String line(TokenInfo token) {
            return "%-9s  %s  %s".formatted(token.role().text(), AmountText.time(token.created()), token.name());
        }
    }

    private static Admin adminOf(CommandContext context) {
        if (context.remote().isEmbedded()) {
            throw context.usage("The server inside Satchel has no users; name another with --remote");
        }
        return context.workspace().admin();
    }
}
