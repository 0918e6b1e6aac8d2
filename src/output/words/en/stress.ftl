## The answer. Its first sentence is one clause on the base case and one on the others.

stress-base-prompt = In the base case everyone is served as soon as they are eligible
stress-base-standby = In the base case everyone is served at once, with standby funds of up to { $amount }
stress-base-queue = Even in the base case eligible savers queue, for up to { $delay }{ $standby ->
    [none] {""}
   *[some] , which standby funds of { $standby } would prevent
}
stress-base-gap = Even the base case has a funding gap, of { $amount } { $when }
stress-base-untested = In the base case nobody becomes eligible within the horizon
stress-base-ran-away = Even in the base case new business runs away after { $year }
stress-base-ruined = Even in the base case equity is used up { $when }
stress-base-also-ruined = { $base }, and equity is used up { $when }
stress-some-ruined = { $among } equity is used up
stress-among = in { $count } of { $cases } stress cases
stress-among-all = in all { $cases } stress cases
stress-among-both = in both stress cases
stress-among-one = in the stress case
stress-none-queue = { $longer ->
    [yes] no stress case makes savers queue longer
   *[no] no stress case makes savers queue
}
stress-some-queue = { $among } savers { $longer ->
    [yes] queue longer
   *[no] have to queue
}
stress-some-need = { $among } more outside money is needed
stress-worst = The case { $case } hurts most: { $harm }.
stress-worst-open = Of the cases that keep the society open, { $case } hurts most: { $harm }.
stress-worst-for-savers = For savers the case { $case } is worst{ $closure ->
    [yes] , short of a closure
   *[no] {""}
}: { $harm }.
stress-harmless = { $early ->
    [yes] No case does harm within the horizon, but that ends before every shock has had its effect.
   *[no] No case does more harm than the base case.
}
stress-all-failed = No stress case could be run.
stress-failed = The case { $case } could not be run: { $reason }.

harm-equity-used-up = equity is used up { $used_up }{ $lowest ->
    [none] {""}
   *[some] , and falls to { $lowest } { $when }
}
harm-ran-away = new business answers the wait so strongly that it runs away after { $year }
harm-queue = savers with { $queue } of contract sum queue { harm-how-long } { $when }
harm-largest-queue = the queue grows to { $queue } of contract sum { $largest }, some savers queue { harm-how-long }
    { $when }
harm-how-long = { $longer ->
    [yes] { $delay } longer
   *[no] for { $delay }
}
harm-remedy = { $queues ->
    [yes] serving them as the base case does
   *[no] preventing that
} would take standby funds of { $amount }
harm-delay = { $queue }{ $standby ->
    [none] {""}
   *[some] , and { $standby }
}{ $chance ->
    [yes] , which may be chance alone
   *[no] {""}
}
harm-standby = the delay does not grow, but to keep the base case's cut-off for allocation, it takes standby funds of
    { $amount } { $when }
harm-pool = the pool falls to { $pool } { $when }, against { $base } in the base case, and the investment ratio is
    then { $ratio }
harm-equity = equity stands at { $equity } { $when }, against { $base } in the base case

stress-figure-worst = Worst case
stress-figure-open = of those that stay open: { $case }
stress-figure-of = of { $cases } { $cases ->
    [one] stress case
   *[other] stress cases
}
stress-others-most = other cases: { $most ->
    [none] none
   *[some] up to { $most }
}
stress-others-least = other cases: down to { $least }
stress-as-base = beyond the base case
stress-caption = The worst case comes first. Delays are in quarters; the extra delay and the standby needed are beyond
    the base case. The tightest year has the largest queue, or else the lowest pool.
stress-caption-since = The years before the first shock do not count.
stress-caption-runs = Means of { $runs } runs; ± is half the 95 % interval, and brackets count the runs
    in which a limit is breached or equity is used up.

stress-chart-wait = Waiting time (Wartezeit) in each case
stress-chart-difference = The wait less that of the base case
stress-chart-stocks = The collective in each case

## The built-in cases. In English each goes by its name in the tables.

case-growth-stops = growth-stops
case-fall = fall-{ $percent }
case-closure = closure
case-boom-ends = boom-ends
case-cycle = cycle
case-cancellation-wave = cancellation-wave
case-waivers-borrow = waivers-borrow
case-rates-up = rates-up
case-rates-down = rates-down
case-low-then-jump = low-then-jump

case-growth-stops-about = new business stops growing
case-fall-about = new business falls by { $percent } % for good
case-closure-about = there is no more new business
case-boom-ends-about = new business is 50 % higher for { $quarters } quarters
case-cycle-about = new business goes through one triangular cycle of ±50 % in { $quarters } quarters
case-cancellation-wave-about = cancellations are three times as intense for { $quarters } quarters
case-waivers-borrow-about = nobody waives the loan any more
case-rates-up-about = the market rate is 2 points higher for good
case-rates-down-about = the market rate is 2 points lower for good
case-low-then-jump-about = the market rate is 2 points lower for { $quarters } quarters, and then 2 points higher for good

case-no-growth = there is no growth to stop
case-no-cancellations = no group has a cancel_rate to raise
case-no-waivers = no group waives its loans

## The columns of the tables

stress-wait-difference = The running wait less the base case's
stress-delay-difference = The delay less the base case's
cases-its-quarter = Its quarter
differences-figure = What is compared
differences-base = Its mean in the base case
differences-difference = The mean of the case's value less the base case's
differences-low = Lower end of its 95 % interval
differences-high = Upper end of its 95 % interval
differences-se = Its standard error
differences-unpaired-se = The same if the cases shared no draws
cases-description = What a built-in case does
cases-from = The first quarter of its first shock
cases-longest-wait = The longest wait of the whole run
cases-extra-wait = The highest wait_difference
cases-stalled-quarters = Quarters with a queue and no allocation
cases-funding-gap = The funding gap at its deepest
cases-outside-funds = The least share of the loans that keeps the waits at the base level
cases-outside-funds-amount = The most outside money then in use, beyond the base case's
cases-wait-despite-funds = The extra wait that no money removes
cases-recovery = unharmed, recovers, not_within_horizon, runs_off, within_noise or horizon_too_short
cases-time-to-recover = Quarters from the first shock until waits are back at the base level
cases-steady-from = The first quarter of the closing steady stage
cases-steady-wait = The exact steady wait of the last quarter's assumptions
cases-first-breach = The first quarter in which any limit is breached
cases-longest-wait-after-shock = The longest wait from the first shock on
cases-stalled = The longest wait of the whole run is the running wait of a stall
cases-permanent = Waits never recover, since the new steady wait is higher
cases-error = Why the case could not be run
cases-rank = 1 for the case that does the most harm
cases-longest-delay = The longest that eligible savers queue
cases-extra-delay = The highest delay_difference
cases-lowest-pool = The pool at its lowest
cases-highest-investment-ratio = The loans over the deposits, at their highest
cases-standby-needed = The most standby funds, beyond the base case's, that keep its service
cases-ran-away = The last quarter, where new business that answers the wait ran away
cases-lowest-equity = Equity at its lowest
cases-equity-used-up = The first quarter without equity
risk-column = The column that has the limit
risk-bound = min or max
risk-limit = The bound's value
risk-chance = The share of the runs that breach it
risk-chance-low = Lower end of its 95 % interval
risk-chance-high = Upper end of its 95 % interval
risk-first-quarter = The first breach in any run
risk-median-quarter = The median of the runs' first breaches
risk-stalled = The first breach is that of the running wait in a stall
