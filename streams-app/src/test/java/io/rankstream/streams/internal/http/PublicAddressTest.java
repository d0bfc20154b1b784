package io.rankstream.streams.internal.http;

import static org.assertj.core.api.Assertions.assertThat;

import io.rankstream.streams.internal.http.PublicAddress.Candidate;
import java.io.IOException;
import java.net.InetAddress;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PublicAddressTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            docker0 172.17.0.1, wlan0 192.168.1.7, lo 127.0.0.1 | 192.168.1.7
            eth0 2001:db8::1, tun0 10.8.0.2, eth0 203.0.113.5   | 203.0.113.5
            eth0 203.0.113.5, eth1 10.0.0.5                     | 10.0.0.5
            eth0 fe80::1, eth0 2001:db8::1                      | 2001:db8:0:0:0:0:0:1
            lo 127.0.0.1, eth0 169.254.0.9                      |
            """)
    void shouldChooseTheAddressThatPhonesMostLikelyReach(String interfaces, String chosen) throws IOException {
        List<Candidate> candidates = new ArrayList<>();
        for (String each : interfaces.split(", ", -1)) {
            String[] parts = each.split(" ", -1);
            candidates.add(new Candidate(parts[0], InetAddress.getByName(parts[1])));
        }

        assertThat(PublicAddress.choose(candidates).map(InetAddress::getHostAddress))
                .isEqualTo(Optional.ofNullable(chosen));
    }

    @Test
    void shouldPutThePublicUrlInLinksAndAnswerToItsName(@TempDir Path scratch) throws IOException {
        try (TestServer server = TestServer.start(scratch, "http.public.url", "https://vote.example/polls/")) {
            assertThat(server.raw("POST /api/polls/p/vote-links", "Host: vote.example", "Origin: https://vote.example"))
                    .contains("[\"https://vote.example/polls/vote#");
        }
    }
}
