package test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/c5/c5"
	"github.com/c5/c5/internal/inspect/record"
)

const reportedCounter = `(literalize counter n) (literalize limit n)
(p count (limit ^n <max>) (counter ^n {<n> < <max>}) --> (modify 2 ^n (compute <n> + 1)))
(p finish (limit) --> (make done) (halt))`

// A reportPage is a report that is open in a browser.
type reportPage struct {
	t   *testing.T
	ctx context.Context
}

// runReported runs c5run with --report, and returns what it printed.
func runReported(t *testing.T, path string, status int, arguments ...string) string {
	t.Helper()
	command := exec.Command(c5run(t), append(arguments, "--report", path)...)
	log, err := command.CombinedOutput()
	if command.ProcessState.ExitCode() != status {
		t.Fatalf("want status %d, got %v\n%s", status, err, log)
	}
	return string(log)
}

func openReport(t *testing.T, status int, arguments ...string) reportPage {
	t.Helper()
	browsers := []string{"chromium", "chromium-browser", "google-chrome"}
	found := slices.IndexFunc(browsers, func(name string) bool { _, err := exec.LookPath(name); return err == nil })
	if found < 0 {
		t.Skip("no browser is installed")
	}
	path := filepath.Join(t.TempDir(), "run.html")
	runReported(t, path, status, arguments...)
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(browsers[found]))
	ctx, cancel := context.WithTimeout(context.Background(), time.Minute)
	t.Cleanup(cancel)
	ctx, cancel = chromedp.NewExecAllocator(ctx, options...)
	t.Cleanup(cancel)
	ctx, cancel = chromedp.NewContext(ctx)
	t.Cleanup(cancel)
	p := reportPage{t, ctx}
	p.do(chromedp.EmulateViewport(1280, 760))
	start := time.Now()
	p.do(chromedp.Navigate("file://"+path), chromedp.WaitReady(chromedp.CSS("#firing h2")))
	t.Logf("%d bytes, shown in %v", len(readFile(t, path)), time.Since(start))
	return p
}

func (p reportPage) do(steps ...chromedp.Action[chromedp.Void]) {
	p.t.Helper()
	if err := chromedp.Do(p.ctx, steps...); err != nil {
		p.t.Fatal(err)
	}
}

func (p reportPage) evaluate(expression string) string {
	p.t.Helper()
	text, err := chromedp.Run(p.ctx, chromedp.Evaluate[string]("String("+expression+")"))
	if err != nil {
		p.t.Fatal(err)
	}
	return text
}

// expect waits a little for the texts to be in a visible part of the page.
func (p reportPage) expect(selector string, texts ...string) {
	p.t.Helper()
	for start := time.Now(); ; time.Sleep(20 * time.Millisecond) {
		got := p.evaluate("document.querySelector('" + selector + ":not([hidden])')?.textContent")
		if !slices.ContainsFunc(texts, func(text string) bool { return !strings.Contains(got, text) }) {
			return
		}
		if time.Since(start) > 5*time.Second {
			p.t.Fatalf("%s: want %q in %q", selector, texts, got)
		}
	}
}

func TestReportStepsThroughFirings(t *testing.T) {
	p := openReport(t, 0, "-e", reportedCounter, "-e", "(make limit ^n 5) (make counter ^n 0)")
	p.expect("#firing", "1. count", "(modify 2 ^n", "2: (counter ^n 0)", "modified", "finish", "lost on")
	p.do(chromedp.KeyEvent(kb.ArrowRight + "j"))
	p.expect("#firing h2", "3. count")
	p.expect("#memory tbody", "83")
	p.do(chromedp.Click(chromedp.CSS("#memory tbody tr")))
	p.expect("#why", "modified by firing 3, count", "(limit ^n 5)", "input", "firing 2, count", "Later replaced")
	p.evaluate(`document.querySelector("#why details details").open = true`)
	p.expect("#why", "firing 1, count")
	p.do(chromedp.KeyEvent(kb.Home))
	p.expect("#firing", "Start", "1: (limit ^n 5)")
	p.do(chromedp.KeyEvent("/zzz" + kb.Enter))
	p.expect("#memory", "No elements")
	p.do(chromedp.Click(chromedp.CSS("#show-profile")), chromedp.Click(`//td/button[.="finish"]`))
	p.expect("#firing", "6. finish", "(done)")
	p.expect("#list div", "6finish")
	p.do(chromedp.KeyEvent("g2" + kb.Enter))
	p.expect("#firing h2", "2. count")
}

func TestReportKeepsTextAsText(t *testing.T) {
	const text = `</script><!--<img src=x onerror=alert(1)>&amp;é`
	p := openReport(t, 0, "-e", strings.ReplaceAll(`(p |X| (|X| |X|) --> (make copy |X|)) (make |X| |X|)`, "X", text))
	p.do(chromedp.Click(chromedp.CSS("#memory tbody tr")))
	for _, part := range []string{"#list", "#filter", "#firing h2", "#firing pre", "#memory tbody", "#why", "#profile td"} {
		p.expect(part, text)
	}
	if images := p.evaluate("document.images.length"); images != "0" {
		t.Errorf("%s images", images)
	}
}

func TestReportTellsDerivedTuplesFromInput(t *testing.T) {
	p := openReport(t, 0, "-e", reachability+"(p cut (reach) (link) --> (remove 2)) (make link ^a 1 ^b 2)")
	p.expect("#firing", "1. cut", "By maintained rules")
	p.evaluate(`[...document.querySelectorAll("#firing .row button")].find(b => b.textContent.includes("reach")).click()`)
	p.expect("#why", "derived by one or more", "no longer followed")
}

func TestReportWithoutFirings(t *testing.T) {
	openReport(t, 0, "-e", "(literalize a)").expect("#firing", "No rule fired")
}

func TestReportOfALongStoppedRun(t *testing.T) {
	p := openReport(t, 3, "-e", reportedCounter, "-e", "(make limit ^n 1e9) (make counter ^n 0)", "--max-firings", "100000")
	p.do(chromedp.KeyEvent(kb.End))
	p.expect("#firing h2", "100000. count")
	start := time.Now()
	p.do(chromedp.KeyEvent(strings.Repeat("k", 10)))
	p.expect("#firing h2", "99990. count")
	t.Logf("a step takes %v", time.Since(start)/10)
	if got := p.evaluate(`[document.querySelectorAll("*").length < 1000, document.getElementById("notice").hidden]`); got != "true,true" {
		t.Errorf("few nodes, no notice: %s", got)
	}
}

func TestReportSaysWhatItDropped(t *testing.T) {
	p := openReport(t, 0, "-e", reportedCounter, "-e", fmt.Sprintf("(make limit ^n %d) (make counter ^n 0)", record.MostFirings))
	p.expect("#notice", "keeps the first 250,000 of 250,001 firings")
}

func TestReportSparesInputs(t *testing.T) {
	path := filepath.Join(t.TempDir(), "rules.html")
	if err := os.WriteFile(path, []byte(reportedCounter), 0o600); err != nil {
		t.Fatal(err)
	}
	runReported(t, path, 2, path)
	runReported(t, filepath.Join(path, "run.html"), 2, path)
	runReported(t, path+".ops", 2, path)
	if _, err := os.Stat(path + ".ops"); !errors.Is(err, os.ErrNotExist) || readFile(t, path) != reportedCounter {
		t.Error("a file was written")
	}
}

func TestReportNeedsARecord(t *testing.T) {
	if compile(t, reportedCounter).NewEngine(c5.Options{}).WriteReport(io.Discard) == nil {
		t.Error("no error")
	}
}

func TestReportWithProfileTable(t *testing.T) {
	log := runReported(t, filepath.Join(t.TempDir(), "run.html"), 0, "example", "monkey", "--profile")
	if !strings.Contains(log, "partial matches") {
		t.Errorf("no profile in:\n%s", log)
	}
}
