// Asking the live page's server.
"use strict";

// What the page says while an answer is slow to come.
const WAITING = {
  run: "Running. The first run may take some seconds.",
  modern: "The modern solver is running. The first time, it has to be compiled.",
  step: "Working through the step.",
  page: "Working through every step, for the saved page.",
};

/** The answer, or { error }. With `passing`, the input is not at fault. */
async function ask(route, asked) {
  const notice = html("p", { class: "message" }, WAITING[route]);
  const slow = setTimeout(() => byId("waiting").append(notice), 1000);
  try {
    const headers = { "Content-Type": "application/json" };
    const response = await fetch(route, { method: "POST", headers, body: JSON.stringify(asked) });
    return { ...(await response.json()), passing: response.status >= 500 };
  } catch {
    return { error: "the classroom has stopped; start it again on the same port", passing: true };
  } finally {
    clearTimeout(slow);
    notice.remove();
  }
}

/** One route, asked one thing at a time. An answer is only ever given for what it answers. */
class Question {
  constructor(route, answered) {
    Object.assign(this, { route, answered, last: null, busy: false });
  }

  /** Null until it has come. Then `answered` is called, and the caller asks again. */
  answerTo(asked) {
    if (JSON.stringify(asked) === JSON.stringify(this.last?.asked)) return this.last.answer;
    if (!this.busy) {
      this.busy = true;
      ask(this.route, asked).then((answer) => {
        Object.assign(this, { last: { asked, answer }, busy: false });
        this.answered();
      });
    }
    return null;
  }

  forgetFailure() {
    if (this.last?.answer.error) this.last = null;
  }
}
