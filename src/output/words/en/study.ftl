## All studies

study-runs = { $count } { $count ->
    [one] run
   *[other] runs
}
study-cases = { $count } { $count ->
    [one] case
   *[other] cases
}
study-points = { $count } { $count ->
    [one] point
   *[other] points
}
study-sizes = { $count } { $count ->
    [one] size
   *[other] sizes
}
study-each = { $size } of { $count } runs each
study-repeats = Without noise in new business or the market the cohort engine leaves nothing to chance, so one
    run stands for all.
study-laid-over = The shocks of the stress case { $case } are laid over the scenario in every run.

## An ensemble

ensemble-who = { $all ->
    [yes] All { $runs } runs
   *[no] { $reached } of { $runs } runs
}
ensemble-steady = { $who } are steady throughout.
ensemble-converge-alike = { $who } converge: they are steady from { $from }.
ensemble-converge = { $who } converge: they become steady between { $first } and { $last }, half of them by
    { $median }.
ensemble-ran-away = In { $ended } of { $runs } runs new business collapses or explodes as it answers the wait,
    which ends the run, at the earliest in { $at }.
ensemble-none = None of the { $runs } runs ends in the steady stage.
ensemble-of-first = Run 1: { $finding }
ensemble-long-run = In the long run the mean structure is { $mean } against { $steady } in the steady state;
    the ratio of the mean stocks is { $of_means }.
ensemble-unsettled = The horizon is too short for those means to have settled.
ensemble-cycle = The wait has { $damping } of the relative swing of new business (its mean damping), and is
    longest { $lag } after new business is highest (its median lag).
ensemble-final-wait = The final wait averages { $mean } quarters{ $se ->
    [none] {""}
   *[some] {" "}(standard error { $se })
}{ $exact ->
    [none] {""}
   *[some] , against { $exact } in the steady state
}.
ensemble-risk = The chance of { $column } { $above ->
    [yes] above
   *[no] below
} { $limit } is { $chance }{ $interval ->
    [none] {""}
   *[some] {" "}(95 % interval: { $interval })
}{ $first ->
    [none] {""}
   *[some] , at the earliest in { $first }
}{ $stalled ->
    [yes] , by the running wait of a stall
   *[no] {""}
}.
ensemble-alike = All runs end alike: this scenario leaves nothing to chance.
ensemble-tables = The tables quarters, groups, cohorts, years and tariffs are those of run 1.

ensemble-runs = runs
ensemble-se = standard error
ensemble-median = median
ensemble-caption = Times are in quarters. A figure is taken over the runs that have it.
ensemble-medians = the figures are their medians
ensemble-most-runs = 90 % of runs: { $range }
ensemble-all = All runs
ensemble-beside = The last quarter's mean over the runs, and the exact steady state:
ensemble-first = Run 1
ensemble-first-text = The rest of this page shows the first run alone.
ensemble-chart-wait = Waiting time (Wartezeit) over all runs
ensemble-chart-stocks = The collective over all runs
ensemble-share = { $share } of runs

outcomes-steady-from = The first quarter of the closing steady stage
outcomes-longest-wait = The longest wait, a stall's included
outcomes-final-wait = The last quarter's waiting_time
outcomes-funding-gap = The funding gap at its deepest
outcomes-mean-structure = The long-run mean under cycles or noise
outcomes-structure-of-means = The long-run ratio of the mean stocks
outcomes-damping = The wait's relative swing over that of a cycle
outcomes-lag = From the highest new business of a cycle to the longest wait
outcomes-longest-delay = The longest that eligible savers queue
outcomes-lowest-pool = The pool at its lowest
bands-column = A column of the quarters table
bands-runs = The runs in which it is not null
bands-mean = The mean over those runs
bands-se = The standard error of that mean
bands-quantile = The { $share } quantile over those runs

## A search for the breaking point

solve-values = { $count } { $count ->
    [one] value
   *[other] values
}
solve-tried = { solve-values } tried
solve-never = The condition { $until } is never met for { $key } from { $from } to { $to }.
solve-undecided = The condition { $until } is not met for { $key } from { $from } to { $to } in any run that can tell.
solve-blank = At { solve-values }, first at { $value }, { $column } has no value, so the condition cannot be judged
    there. Where a run ends too early to show it, lengthen the horizon.
solve-always = The condition { $until } is always met for { $key } from { $from } to { $to }.
solve-at-start = The condition { $until } is already met where the range begins, at { $setting }{ solve-when }.
solve-found = The condition { $until } is first met at { $setting }{ solve-when }.
solve-when = { $at ->
    [none] {""}
   *[some] , in { $at }
}
solve-endless = { $grows ->
    [yes] There the steady state is unstable, so that a disturbance never halves.
   *[no] There the collective has not settled by the horizon, so it settles later than that, or never.
}
solve-ran-away = At { solve-values }, first at { $value }, new business collapses or explodes and the run ends before
    the condition is met.
solve-about-met = Whether the condition is met
solve-stall = At { $setting } allocation stalls: it is the queue's running wait that meets the condition, while
    waiting_time is null.
solve-miss = At { $value }, the nearest value tried before it, it is not met.
solve-miss-invalid = The nearest value tried before it, { $value }, is invalid.
solve-relapse = It does not hold from there on: at { $value } it is not met.
solve-past = Every run ends before { $column } is known, but it has passed the threshold by then.
solve-no-value = { $column } has no value in any run.
solve-nearest = It comes nearest at { $setting }, where { $column } is { $value }{ solve-when }.
solve-chance = This holds for one draw of chance, that of seed { $seed }; another seed may give another answer.
solve-invalid = Passed over as invalid: { solve-values }. At { $value }: { $reason }.
solve-scan-all = The scan tried all { solve-values } that the key can take.
solve-scan = The scan tried { $count } values, { $step } apart; a narrower window can escape it.
solve-response = The response
solve-chart = The { $lowest ->
    [yes] lowest
   *[no] highest
} { $column } in any quarter
solve-series-tried = values tried
solve-series-threshold = threshold
solve-series-met = first met
solve-about-value = The key's value, in the unit of the range
solve-about-first = The first quarter that meets the condition
solve-about-extreme = The column's highest value, or lowest for <
solve-about-quarter = Its quarter
solve-about-error = Why the value is invalid
