import { containing, mock, when } from 'mockwright';
import { Checkout } from './checkout';
import type { Mailer, OrderRepository, PaymentGateway } from './ports';

// Its own assertion holds, so only the check at the end of the test can catch the mistake.
test('DELIBERATELY BROKEN: expects the receipt at the wrong address', async () => {
  const orders = mock<OrderRepository>();
  const gateway = mock<PaymentGateway>();
  const mailer = mock<Mailer>();
  when(orders.find).thenResolve({ id: 'A1', email: 'customer@example.com', cents: 4000, status: 'open' });
  when(gateway.charge).thenResolve({ status: 'paid', id: 'P1' });
  when(() => mailer.send(containing({ to: 'sales@example.com' }))).once();

  expect(await new Checkout(orders, gateway, mailer).pay('A1', 'card-1')).toBe(true);
});
