package report

import (
	"context"
	"html"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"
)

// probe uses the page in a frame as a reader would, and writes down what it sees.
const probe = `<!DOCTYPE html><pre id="seen"></pre><iframe src="report.html" width="1200" height="800"></iframe><script>
window.onload = () => {
  const page = frames[0].document, all = (selector) => [...page.querySelectorAll(selector)];
  const note = (label, value) => { seen.textContent += label + ": " + value + "\n"; };
  const names = () => all("#results tbody tr:not([hidden])").map((row) => row.cells[0].textContent.trim().slice(0, 8));
  const shown = () => all("article:not([hidden]) h3").map((heading) => heading.textContent);
  note("title", page.title);
  note("charts", all("svg.chart").filter((chart) => chart.getBoundingClientRect().height > 100).length);
  note("pictures", all("img").filter((image) => image.naturalWidth > 0).length + " of " + all("img").length);
  note("overflow", page.documentElement.scrollWidth > 1200);
  if (!page.getElementById("results")) return;
  const cost = all("#results th button").find((button) => button.textContent === "cost");
  cost.click();
  note("by cost", names());
  cost.click();
  note("reversed", names());
  all("#results a").find((link) => link.textContent === "4_49").click();
  note("clicked", shown());
  page.getElementById("chooser").value = "run-1";
  page.getElementById("chooser").dispatchEvent(new Event("change"));
  note("chosen", shown());
  page.getElementById("search").value = "HWB";
  page.getElementById("search").dispatchEvent(new Event("input"));
  note("filtered", names());
};
</script>`

func TestInChromium(t *testing.T) {
	if os.Getenv("REVDB_SLOW") == "" || testing.Short() {
		t.Skip("REVDB_SLOW is not set, or -short is")
	}
	for want, runs := range map[string]sampleSource{
		"title: revdb report\ncharts: 1\npictures: 0 of 0\noverflow: false\n": nil,
		`title: revdb report
charts: 3
pictures: 4 of 4
overflow: false
by cost: </title>,hwb4,4_49,wide,hwb10
reversed: hwb10,wide,4_49,hwb4,</title>
clicked: 4_49
chosen: hwb10
filtered: hwb10,hwb4
`: sampleRuns(),
	} {
		folder := t.TempDir()
		for name, content := range map[string]string{"report.html": pageOf(t, runs), "probe.html": probe} {
			if err := os.WriteFile(filepath.Join(folder, name), []byte(content), 0o666); err != nil {
				t.Fatal(err)
			}
		}
		document, console := openInChromium(t, filepath.Join(folder, "probe.html"))
		seen := regexp.MustCompile(`(?s)<pre id="seen">(.*?)</pre>`).FindStringSubmatch(document)
		if seen == nil {
			t.Fatalf("the probe did not load:\n%s", console)
		}
		complaints := regexp.MustCompile(`.*:CONSOLE.*`).FindAllString(console, -1)
		if got := html.UnescapeString(seen[1]); got != want || complaints != nil {
			t.Errorf("saw\n%s\nwant\n%s\nconsole: %q", got, want, complaints)
		}
	}
}

func openInChromium(t *testing.T, path string) (document, console string) {
	browser, err := exec.LookPath("chromium")
	if err != nil {
		t.Fatal("the slow tests need chromium on the PATH")
	}
	args := strings.Fields(`--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking
		--disable-component-update --disable-sync --allow-file-access-from-files --enable-logging=stderr --dump-dom`)
	if os.Geteuid() == 0 {
		args = append(args, "--no-sandbox") // without which it will not start as root
	}
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	command := exec.CommandContext(ctx, browser, append(args, "--user-data-dir="+t.TempDir(), path)...)
	command.Env = append(os.Environ(), "DBUS_SYSTEM_BUS_ADDRESS=disabled:", "DBUS_SESSION_BUS_ADDRESS=disabled:") // keep off the desktop's services
	var log strings.Builder
	command.Stderr, command.WaitDelay = &log, 5*time.Second
	out, err := command.Output()
	if err != nil {
		t.Fatalf("%v\n%s", err, &log)
	}
	return string(out), log.String()
}
