import { any, captor, containing, mock, record, times, verify, when } from 'mockwright';
import { Checkout } from './checkout';
import type { Mail, Mailer, Order, OrderRepository, PaymentGateway } from './ports';

// One set of mocks serves every test: each test gets its own stubs and its own log.
const orders = mock<OrderRepository>();
const gateway = mock<PaymentGateway>({ strict: true });
const mailer = mock<Mailer>();
const checkout = new Checkout(orders, gateway, mailer);

const order: Order = { id: 'A1', email: 'customer@example.com', cents: 4000, status: 'open' };
when(() => orders.find('A1')).thenResolve(order);

test('charges the card, saves the order and sends a receipt', async () => {
  when(() => gateway.charge('card-1', 4000)).thenResolve({ status: 'paid', id: 'P1' });

  expect(await checkout.pay('A1', 'card-1')).toBe(true);

  expect(orders).toHaveInvocation((o) => o.save(containing({ status: 'paid', paymentId: 'P1' })));
  const receipt = captor<Mail>();
  verify(() => mailer.send(receipt.capture()));
  expect(receipt.last).toEqual({ to: order.email, subject: 'Receipt for order A1' });
});

test('leaves the order open when the card is declined', async () => {
  when(() => gateway.charge('card-1', any(Number))).thenResolve({ status: 'declined' });

  expect(await checkout.pay('A1', 'card-1')).toBe(false);

  expect(orders).not.toHaveInvocation('save');
  expect(mailer).toHaveNoInvocations();
});

test('tries again while the gateway is busy', async () => {
  when(gateway.charge).thenResolve({ status: 'busy' }, { status: 'paid', id: 'P1' });

  expect(await checkout.pay('A1', 'card-1')).toBe(true);

  expect(gateway).toHaveInvocation('charge', times(2));
});

test('does not charge for an order that is paid', async () => {
  when(() => orders.find('A1')).thenResolve({ ...order, status: 'paid' });

  expect(await checkout.pay('A1', 'card-1')).toBe(true);

  expect(gateway).toHaveNoInvocations();
});

test('keeps the payment when the receipt cannot be sent', async () => {
  when(gateway.charge).thenResolve({ status: 'paid', id: 'P1' });
  when(mailer.send).thenReject(new Error('The mailbox is full.'));

  expect(await checkout.pay('A1', 'card-1')).toBe(true);
});

test('refunds the payment when the order cannot be saved', async () => {
  record((action) => {
    action(gateway.charge).thenResolve({ status: 'paid', id: 'P1' }).label('charge');
    action(orders.save).thenReject(new Error('The disk is full.')).label('save').dependsOn('charge');
    action(() => gateway.refund('P1')).dependsOn('save');
  });

  await expect(checkout.pay('A1', 'card-1')).rejects.toThrow('The disk is full.');
});
