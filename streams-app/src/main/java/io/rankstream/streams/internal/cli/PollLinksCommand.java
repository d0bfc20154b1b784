package io.rankstream.streams.internal.cli;

import io.rankstream.streams.internal.cluster.Cluster;
import io.rankstream.streams.internal.desk.PollDesk;
import io.rankstream.streams.internal.faults.FailureException;
import io.rankstream.streams.internal.faults.UserException;
import io.rankstream.streams.internal.links.QrImage;
import io.rankstream.streams.internal.links.VoteLink;
import io.rankstream.streams.internal.report.Text;
import io.rankstream.streams.internal.settings.Setting;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        name = "links",
        description = {
            "Prints a link at which everybody can vote, or a personal link for each voter.",
            "The poll must be defined with its items and --identity voter."
        },
        footer = {
            "",
            "Example:",
            "  rankstream poll define talks --items Ada,Bo,Cy --identity voter",
            "  rankstream poll links talks"
        })
final class PollLinksCommand extends PollCommand.OnePoll {
    @Option(names = "--voters", paramLabel = "N", description = "Prints this many new links, each good for one vote.")
    private @Nullable Integer voters;

    @Option(names = "--qr", paramLabel = "FILE.svg", description = "Also saves the QR code of the link for everybody.")
    private @Nullable Path qr;

    /** Whether only this machine can open a link to that server. */
    static boolean isLocal(String server) {
        return server.matches("(?i)https?://(localhost|127\\.[\\d.]+|\\[[0:]+1])([:/].*)?");
    }

    @Override
    void prepare(Terminal terminal) {
        if (voters != null && (voters < 1 || voters > VoteLink.MOST_AT_ONCE)) {
            throw new UserException(
                    "--voters must be from 1 to " + Text.number(VoteLink.MOST_AT_ONCE) + "; ask again for more");
        }
        if (qr != null && (voters != null || !qr.toString().matches("(?is).*\\.svg"))) {
            throw new UserException("--qr takes a file whose name ends in .svg, and does not go with --voters");
        }
    }

    @Override
    void run(Terminal terminal, Cluster cluster, String poll) {
        String server;
        List<VoteLink> links;
        try (PollDesk desk = PollCommand.desk(cluster)) {
            String announced = desk.openLinks(poll);
            server = cluster.settings().get(Setting.HTTP_PUBLIC_URL).orElse(announced);
            links = VoteLink.issue(
                    poll, desk.signer(poll), voters == null ? OptionalInt.empty() : OptionalInt.of(voters));
        }
        if (server.isEmpty()) {
            throw new UserException(
                    "the application that counts this poll has no web server; set http.public.url to the address of a 'rankstream serve'");
        }
        links.forEach(link -> terminal.out().println(link.url(server)));
        terminal.out().flush();
        if (voters == null) {
            explainShared(terminal, links.get(0), server);
        } else {
            terminal.err()
                    .println(
                            "Each link gives one vote to whoever holds it. Save them: asking again gives more, not the same.");
        }
        if (isLocal(server)) {
            terminal.err()
                    .println("warning: only this machine can open " + server
                            + "; for phones, start 'rankstream serve --lan' and ask again");
        }
    }

    private void explainShared(Terminal terminal, VoteLink link, String server) {
        QrImage image = new QrImage(link.url(server));
        if (terminal.showsProgress()) {
            image.terminalLines().forEach(terminal.err()::println);
        }
        if (qr != null) {
            try {
                Files.writeString(qr, image.svg());
            } catch (IOException e) {
                throw FailureException.because("cannot write the QR code " + qr, e);
            }
        }
        terminal.err()
                .println(
                        "Each browser gets one vote, so someone with two browsers can vote twice. --voters N gives personal links.");
        terminal.err().println("For a projector: " + link.wallUrl(server));
    }
}
