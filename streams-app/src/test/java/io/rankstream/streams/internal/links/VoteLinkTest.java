package io.rankstream.streams.internal.links;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.zxing.ReaderException;
import com.google.zxing.common.BitMatrix;
import com.google.zxing.qrcode.decoder.Decoder;
import java.net.URI;
import java.util.List;
import java.util.OptionalInt;
import org.junit.jupiter.api.Test;

class VoteLinkTest {
    private static final Signer SIGNER = new Signer("a key");

    /** The signatures were computed with Python's hmac. Links that were handed out depend on them. */
    @Test
    void shouldKeepItsLayoutAndItsVoters() {
        VoteLink shared = VoteLink.issue("eu/é", SIGNER, OptionalInt.empty()).get(0);
        VoteLink personal = VoteLink.parse("ZXUvw6k.0123456789abcdefghijkl.ZB1OxwcdKc2Yi_k1quIiwA")
                .orElseThrow();

        assertThat(shared.url("https://vote.example"))
                .isEqualTo("https://vote.example/vote#ZXUvw6k.CpB_9WalFBZYSXKsuX3l0w");
        assertThat(shared.wallUrl("")).isEqualTo("/wall#poll=eu%2F%C3%A9&link=ZXUvw6k.CpB_9WalFBZYSXKsuX3l0w");
        assertThat(shared.voter(SIGNER, "a browser")).isEqualTo("g5YsCeRKzlYmlPuuo9Ntng");
        assertThat(personal.poll()).isEqualTo("eu/é");
        assertThat(personal.isSignedBy(SIGNER)).isTrue();
        assertThat(personal.voter(SIGNER, "any browser")).isEqualTo("oOot0ov_yxm1EmOHwMxNoQ");
    }

    @Test
    void shouldNotWorkWithAnyOneCharacterChangedOrCutShortOrUnderAnotherKey() {
        for (OptionalInt voters : List.of(OptionalInt.empty(), OptionalInt.of(1))) {
            VoteLink link = VoteLink.issue("talks", SIGNER, voters).get(0);
            String token = URI.create(link.url("")).getFragment();
            assertThat(works(token)).isTrue();
            assertThat(link.isSignedBy(new Signer("another key"))).isFalse();

            for (int i = 0; i < token.length(); i++) {
                for (char other : "ABQgw_.".replace("" + token.charAt(i), "").toCharArray()) {
                    assertThat(works(token.substring(0, i) + other + token.substring(i + 1)))
                            .isFalse();
                }
                assertThat(works(token.substring(0, i))).isFalse();
            }
        }
    }

    @Test
    void shouldGiveEachPersonalLinkAVoterOfItsOwnThatNoBrowserCanPoseAs() {
        List<VoteLink> links = VoteLink.issue("talks", SIGNER, OptionalInt.of(1_000));
        VoteLink shared = VoteLink.issue("talks", SIGNER, OptionalInt.empty()).get(0);
        String seat = links.get(0).url("").split("\\.", -1)[1];

        assertThat(links)
                .map(link -> link.voter(SIGNER, ""))
                .hasSize(1_000)
                .doesNotHaveDuplicates()
                .doesNotContain(shared.voter(SIGNER, seat));
    }

    @Test
    void shouldFitTheLongestNameInAQrCodeThatAnotherLibraryReads() throws ReaderException {
        VoteLink link =
                VoteLink.issue("é".repeat(128), SIGNER, OptionalInt.of(1)).get(0);
        String url = link.url("https://" + "x".repeat(192));
        QrImage image = new QrImage(url);
        assertThat(works(URI.create(url).getFragment())).isTrue();

        List<String> lines = image.terminalLines().stream()
                .map(line -> line.replaceAll("\033\\[[\\d;]+m", ""))
                .toList();
        int side = lines.get(0).length() - 8;
        BitMatrix printed = new BitMatrix(side);
        for (int y = 0; y < side; y++) {
            for (int x = 0; x < side; x++) {
                if ((y % 2 == 0 ? "▀█" : "▄█").indexOf(lines.get(y / 2 + 2).charAt(x + 4)) >= 0) {
                    printed.set(x, y);
                }
            }
        }
        assertThat(new Decoder().decode(printed).getText()).isEqualTo(url);
    }

    private static boolean works(String token) {
        return VoteLink.parse(token).filter(link -> link.isSignedBy(SIGNER)).isPresent();
    }
}
