package io.rankstream.streams.internal.cli;

import io.rankstream.streams.internal.report.Text;
import io.rankstream.streams.internal.service.Service;
import io.rankstream.streams.internal.settings.Setting;
import io.rankstream.streams.internal.settings.Settings;
import java.time.Duration;
import java.util.Map;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
        name = "serve",
        description = {
            "Runs the service: ballots in, snapshots and a dashboard out.",
            "With no bootstrap.servers it runs its own Kafka broker and schema registry,",
            "kept under data.dir."
        },
        footer = {
            "",
            "Examples:",
            "  rankstream serve --lan",
            "  rankstream serve --set http.port=9000 --window-size 1h",
            "  rankstream serve --set bootstrap.servers=kafka:9092 \\",
            "      --set schema.registry.url=http://registry:8081"
        })
final class ServeCommand extends KafkaCommand {
    private static final Duration STEP = Duration.ofMillis(100);

    @Mixin
    private ModelOptions model;

    @Mixin
    private LanOption lan;

    @Override
    Map<String, String> flags() {
        return model.flags();
    }

    @Override
    void run(Terminal terminal, Settings settings) {
        try (StopSignal stop = new StopSignal();
                Service service = Service.start(lan.applyTo(settings), false, snapshot -> {})) {
            Stream.concat(service.description().stream(), lan.description(service).stream())
                    .forEach(line -> terminal.err().println(Text.safe(line)));
            terminal.err()
                    .println("Data       "
                            + Text.safe(settings.get(Setting.DATA_DIR)
                                    .toAbsolutePath()
                                    .toString()));
            boolean announced = false;
            while (!stop.await(STEP)) {
                service.throwIfFailed();
                if (!announced && service.notReady().isEmpty()) {
                    terminal.err().println("Ready. Ctrl-C stops it.");
                    announced = true;
                }
            }
            terminal.err().println("Stopping…");
        }
        terminal.err().println("Stopped.");
    }
}
